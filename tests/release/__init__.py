"""What release 0.1.0 promised. README.md in this folder says how it is kept."""
