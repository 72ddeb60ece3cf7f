"""A piece as text: Iscore's XML both ways, and SVG and SMIL outwards."""
