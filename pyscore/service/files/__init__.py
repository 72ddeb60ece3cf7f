"""Reading and writing the files that a score names, and the logs of performances."""
