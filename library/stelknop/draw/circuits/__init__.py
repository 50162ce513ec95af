"""The circuit diagrams: edges become cells, cells are laid out in pieces, and pieces are packed on sheets."""
