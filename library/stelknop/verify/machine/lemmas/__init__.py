"""What makes each mechanism and circuit safe. Each module has a `state` that adds its lemmas."""
