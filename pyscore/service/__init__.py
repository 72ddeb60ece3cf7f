"""The program that owns the score, live or offline. It never imports Qt.

Imports point one way: `live`, then `offline` and `connections`, then `workers` and `files`, and last the
modules beside this one.
"""


class CannotStart(Exception):
    """A command cannot do its job. The text is one line for the user."""
