"""Works the machine, one command at a time."""
