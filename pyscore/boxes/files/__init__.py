"""The file formats of a piece: Iscore's XML is read and written, and SVG and SMIL are written."""
