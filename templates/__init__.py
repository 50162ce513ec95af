"""jinja2 templates for the documentation set and the live frame."""
