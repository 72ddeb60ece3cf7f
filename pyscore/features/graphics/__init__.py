"""Colours, shapes, text and pictures."""

FIRST = ("text", "images", "shapes")  # The reference lists the types in this order.
