"""Real-time scheduling for the sound, where the system grants it."""

import contextlib
import os
import sys

FOR_COMMANDS, FOR_BLOCKS = 4, 5  # below the JACK server's 10


def ask_for_real_time(priority: int) -> None:
    """For this thread and those that it starts. A priority that JACK or the user has given it stays."""
    if sys.platform == "linux":
        with contextlib.suppress(OSError):
            if os.sched_getparam(0).sched_priority < priority:
                os.sched_setscheduler(0, os.SCHED_FIFO, os.sched_param(priority))
