"""The engraver's process."""

from pyscore.features.music.engraving import EngraverAnswer
from pyscore.notation import Job, NotationError
from pyscore.service.workers.child import Worker

_MOST_MEMORY = 4 << 30
_WARM_UP = Job("gmn", '[ \\meter<"4/4"> c/8 d e#/4 \\text<"a"> f g ]')


def _answer(job: Job) -> EngraverAnswer:
    from pyscore.notation.engraver import engrave

    try:
        return engrave(job)
    except NotationError as error:
        return error.remark


if __name__ == "__main__":
    Worker(_MOST_MEMORY).serve(_answer, _WARM_UP)
