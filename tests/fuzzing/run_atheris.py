"""Fuzz one target until it fails: run_atheris.py script|map|gmn|packet FOLDER [libFuzzer's options].

The folder keeps the inputs that have reached new code, and the one that fails.
"""

import sys
from pathlib import Path

import atheris

sys.path.insert(0, str(Path(__file__).parents[1]))
with atheris.instrument_imports(include=["pyscore"]):
    from support.fuzz_targets import SEEDS, TARGETS

if __name__ == "__main__":
    program, name, folder, *options = sys.argv
    corpus = Path(folder, name)
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(SEEDS[name]):
        (corpus / f"seed-{number}").write_bytes(seed)
    limits = [
        "-timeout=20",
        "-rss_limit_mb=2000",
        "-max_len=1500",
        "-len_control=0",
        f"-artifact_prefix={corpus}-",
    ]
    atheris.Setup([program, str(corpus), *limits, *options], TARGETS[name])
    atheris.Fuzz()
