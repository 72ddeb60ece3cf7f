"""The engraver: a process that turns pickled jobs on its input into pickled answers, until the input ends."""

import contextlib
import gc
import os
import pickle
import signal
import sys

from pyscore.notation import Job, NotationError
from pyscore.scene import EngraverAnswer

_MOST_MEMORY = 4 << 30
_NICENESS = 5  # the sound and the scheduler come first
_WARM_UP = Job("gmn", '[ \\meter<"4/4"> c/8 d e#/4 \\text<"a"> f g ]')


def _answer(job: Job) -> EngraverAnswer:
    from pyscore.notation.engraver import engrave

    try:
        return engrave(job)
    except NotationError as error:
        return error.remark
    except MemoryError:
        return f"it takes over {_MOST_MEMORY >> 30} GB of memory"
    except Exception as fault:
        return f"internal error {fault!r}"


def _stand_back() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the service, which then ends this
    if sys.platform != "win32":
        import resource

        os.nice(_NICENESS)
        with contextlib.suppress(OSError, ValueError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))


def main() -> None:
    # Whatever a library prints must not get among the answers.
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    _stand_back()
    _answer(_WARM_UP)
    gc.freeze()
    with contextlib.suppress(EOFError, BrokenPipeError):
        while True:
            pickle.dump(_answer(pickle.load(sys.stdin.buffer)), answers)
            answers.flush()


if __name__ == "__main__":
    main()
