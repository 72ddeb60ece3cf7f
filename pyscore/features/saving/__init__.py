"""Writing a scene as a script."""
