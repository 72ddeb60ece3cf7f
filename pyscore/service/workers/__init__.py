"""The processes that the service starts: sound, engravers, JavaScript, the painter and a display."""
