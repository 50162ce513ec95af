"""How far the sources bear something out."""

from typing import Literal

# documented: the texts state it. reconstructed: they state its behaviour, and the wiring is ours.
# convention: they are silent, and we chose.
Provenance = Literal["documented", "reconstructed", "convention"]
