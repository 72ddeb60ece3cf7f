"""The messages to `/ITL`, and its log."""
