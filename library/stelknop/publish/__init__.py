"""The documentation set: which chapters it has, and the files that it becomes."""
