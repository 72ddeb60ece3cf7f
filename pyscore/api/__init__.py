"""The Python interface. What is public is what `pyscore` itself exports."""

from pyscore.api.channel import ScoreError
from pyscore.api.client import Client
from pyscore.api.items import Item, Notation, Text
from pyscore.api.scenes import Scene
from pyscore.api.score import Score
from pyscore.api.signals import Signal, Trace
from pyscore.api.sounds import Sound
from pyscore.sound.user_processes import process

__all__ = [
    "Client",
    "Item",
    "Notation",
    "Scene",
    "Score",
    "ScoreError",
    "Signal",
    "Sound",
    "Text",
    "Trace",
    "process",
]
