"""Streams of values, which graphs draw and which can drive attributes."""
