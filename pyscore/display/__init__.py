"""The program that shows a score, and the pictures that `render` writes. Only this package imports Qt."""
