"""The values that the command line and the Python interface both accept. A range includes its ends."""

from pyscore.scene import LARGEST_SEED
from pyscore.sound.processes.process import MOST_CHANNELS

AUDIO_CHOICES = ("auto", "portaudio", "jack", "none")
PORTS = 1, 65_533  # the two ports after the service's own carry its replies and errors
SAMPLE_RATES = 8000, 384_000
BLOCK_SIZES = 1, 16_384
CHANNELS = 1, MOST_CHANNELS
SEEDS = 0, LARGEST_SEED
