"""How much a file may ask. Each limit lies far above any real station."""

FILE_BYTES = 4_000_000
NESTING = 32
NODES = 1_000_000  # keys and values, with every alias written out
ELEMENTS = 50_000
TEXT_LENGTH = 500
NUMBER = 10_000
SPAN_KM = 200
ERRORS = 1_000  # past this, the file is hardly a station, and each cure takes time to find
TRACKS_SIDE_BY_SIDE = 20_000  # pairs of them; with more, no other order than that of the file is tried
