"""What a score can do besides the core's work. Each folder is a feature, and `builtin` registers them all."""
