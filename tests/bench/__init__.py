"""The test bench: stations to test with, and ways to rewire, work and read them."""
