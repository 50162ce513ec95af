"""The sheets about the routes, the frame and the block instrument."""
