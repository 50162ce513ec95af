"""Decides whether the machine is safe, with and without faults."""
