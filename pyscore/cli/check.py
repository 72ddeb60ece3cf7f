"""Report the faults in scores, notation and logs, with no network."""

import json
from argparse import ArgumentParser, Namespace
from pathlib import Path

from pyscore.cli import values
from pyscore.cli.terminal import say
from pyscore.features.music.sheet import sheet_of
from pyscore.notation import Engraving
from pyscore.scene import Problem
from pyscore.script import Location
from pyscore.service.files.messages import is_notation
from pyscore.service.offline.run import OfflineRun
from pyscore.sound import ProcessRegistry

_LOG_SUFFIXES = (".jsonl", ".log")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "files", nargs="+", metavar="FILE", help="scores, notation, or logs named .jsonl or .log"
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object for each file")
    values.add_trust_argument(parser)
    values.add_processes_argument(parser)


def run(options: Namespace) -> int:
    failed, registry = False, values.load_processes(options)
    for file in options.files:
        problems, engraving = _load(file, registry, options.trust)
        errors = [str(problem) for problem in problems if not problem.is_warning]
        failed = failed or bool(errors)
        if options.json:
            warnings = [str(problem) for problem in problems if problem.is_warning]
            notation = {"notation": _summary(engraving)} if engraving else {}
            say(json.dumps({"file": file, "errors": errors, "warnings": warnings, **notation}))
        else:
            for problem in problems:
                say(str(problem))
    return int(failed)


def _summary(engraving: Engraving) -> dict[str, object]:
    return {
        "voices": engraving.voices,
        "written": str(engraving.written),
        "performed": str(engraving.performed),
        "onsets": engraving.onsets.split(),
    }


def _load(file: str, registry: ProcessRegistry, trust: bool) -> tuple[list[Problem], Engraving | None]:
    """Each file is loaded into a score of its own, whose time does not run."""
    path = Path(file)
    found: list[Problem] = []
    offline = OfflineRun([path], found.append, registry.specs, writes=False, trust=trust)
    if path.suffix.lower() in _LOG_SUFFIXES:
        offline.read_log(path)
    else:
        offline.load()

    def named_as_given(problem: Problem) -> Problem:
        where = problem.where or Location(file, 1, 1)
        is_this_file = Path(where.file).resolve() == path.resolve()
        return problem._replace(where=where._replace(file=file) if is_this_file else where)

    sheet = next(filter(None, map(sheet_of.find, offline.score.root.descendants())), None)
    return list(dict.fromkeys(map(named_as_given, found))), sheet.engraving if sheet and is_notation(
        path
    ) else None
