"""Interactive scores as Iscore has them: boxes, their relations, their performance and their files."""
