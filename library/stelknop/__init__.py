"""Design, prove and draw a classic Dutch station interlocking."""
