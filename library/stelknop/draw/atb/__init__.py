"""The ATB sheets: the section plan, the track circuits, the tables and the speed charts."""
