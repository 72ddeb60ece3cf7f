"""Report the faults in scores and logs, with no network."""

import json
from argparse import ArgumentParser, Namespace
from pathlib import Path

from pyscore.cli.terminal import say
from pyscore.scene import Problem
from pyscore.script import Location
from pyscore.service.offline import OfflineRun

_LOG_SUFFIXES = (".jsonl", ".log")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="scores, or logs named .jsonl or .log")
    parser.add_argument("--json", action="store_true", help="print one JSON object for each file")


def run(options: Namespace) -> int:
    failed = False
    for file in options.files:
        problems = problems_in(file)
        errors = [str(problem) for problem in problems if not problem.is_warning]
        failed = failed or bool(errors)
        if options.json:
            warnings = [str(problem) for problem in problems if problem.is_warning]
            say(json.dumps({"file": file, "errors": errors, "warnings": warnings}))
        else:
            for problem in problems:
                say(str(problem))
    return int(failed)


def problems_in(file: str) -> list[Problem]:
    """Each file is loaded into a score of its own, whose time does not run."""
    path = Path(file)
    found: list[Problem] = []
    offline = OfflineRun([path], found.append)
    if path.suffix.lower() in _LOG_SUFFIXES:
        offline.read_log(path)
    else:
        offline.load()

    def named_as_given(problem: Problem) -> Problem:
        where = problem.where or Location(file, 1, 1)
        is_this_file = Path(where.file).resolve() == path.resolve()
        return problem._replace(where=where._replace(file=file) if is_this_file else where)

    return list(dict.fromkeys(map(named_as_given, found)))
