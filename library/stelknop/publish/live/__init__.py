"""The live frame: one web page that runs a station's machine."""
