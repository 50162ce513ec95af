"""What has to be done to turn one interlocking into another."""
