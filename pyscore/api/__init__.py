"""The Python interface. What is public is what `pyscore` itself exports."""

from pyscore.sound.user_processes import process

__all__ = ["process"]
