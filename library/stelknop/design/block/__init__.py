"""Block working: the vensters of each line, by the build that the station file chooses."""
