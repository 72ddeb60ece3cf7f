"""Standard MIDI Files, read as a sequencer plays them."""

from pyscore.notation.midi.music import read_midi

__all__ = ["read_midi"]
