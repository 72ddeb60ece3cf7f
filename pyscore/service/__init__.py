"""The program that owns the score, live or offline. It never imports Qt."""
