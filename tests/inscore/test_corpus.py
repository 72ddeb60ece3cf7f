"""INScore's answers, by the corpus's own tool. Some scores name other hosts, so it runs in a namespace."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

from support.stage import SHARED, needs_shared

CORPUS = SHARED / "corpus"
pytestmark = needs_shared


def conform(prefix, runs):
    """Side by side, since they mostly wait. Returns the matches, the total, and what was said."""
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    programs = [
        subprocess.Popen(
            [
                *map(str, (*prefix, sys.executable, SHARED / "tools/conform.py", *arguments)),
                f"--port={17400 + 10 * index}",
            ],
            stdout=subprocess.PIPE,
            text=True,
            env=os.environ | {"PATH": path},
        )
        for index, arguments in enumerate(runs)
    ]
    said = "".join(program.communicate()[0] for program in programs)
    tallies = re.findall(r"(\d+) of (\d+) match", said)
    assert len(tallies) == len(runs), said
    return sum(int(passed) for passed, _ in tallies), sum(int(total) for _, total in tallies), said


def test_every_osc_case_matches(machine):
    passed, total, said = conform(machine()[1], [("cases", CORPUS / "osc-cases.json")])
    assert passed == total > 0, said


def test_98_percent_of_the_scores_match(machine, tmp_path):
    expected, runs = list(json.loads((CORPUS / "inscore/expected.json").read_text()).items()), []
    for share in range(3):
        (tmp_path / f"{share}.json").write_text(json.dumps(dict(expected[share::3])))
        runs.append(("scores", CORPUS / "inscore", tmp_path / f"{share}.json"))
    passed, total, said = conform(machine()[1], runs)
    assert total == len(expected)
    assert passed >= 0.98 * total, said
