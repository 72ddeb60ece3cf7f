"""Colours, shapes, text and pictures."""
