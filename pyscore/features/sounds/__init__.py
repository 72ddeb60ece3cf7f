"""The score's side of sound: which notes and which seconds of a file are due, as commands to the engine."""

FIRST = ("sound_object",)
