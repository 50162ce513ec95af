"""ATB in the machine: trains on the open line, the code that a cab reads, its properties and their lemmas."""
