"""Sizes beyond which a GMN text is refused, so that no text can hang the engraver."""

MAX_TOKENS = 1_000_000
MAX_EXPANSION = 300_000  # characters that variables put into the text
MAX_DEPTH = 100  # of ranges, and of variables in variables
MAX_DIGITS = 18
MAX_OCTAVE = 20
MAX_VOICES = 1_000
MAX_STAVES = 200
MAX_LENGTH = 10_000  # in whole notes
MAX_DENOMINATOR = 10**100  # of a date
MAX_BARS = 20_000
MAX_STAFF_BARS = 100_000  # bars times staves
MAX_SYMBOLS = 200_000  # notes and rests, once they are split and tied
