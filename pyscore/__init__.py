"""Interactive scores that sound, show and follow the performer, on one clock.

The public interface is the command line and the OSC messages. The subpackages are internal.
"""

__version__ = "0.1.0"

__all__ = ["__version__"]
