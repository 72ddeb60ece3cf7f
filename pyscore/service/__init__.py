"""The program that owns the score, live or offline. It never imports Qt."""


class CannotStart(Exception):
    """A command cannot do its job. The text is one line for the user."""
