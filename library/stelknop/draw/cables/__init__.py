"""The cables between the places of a station."""
