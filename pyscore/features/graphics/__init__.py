"""Colours, shapes, text and pictures."""

FIRST = ("text", "images", "memory_image", "shapes")  # The reference lists the types in this order.
