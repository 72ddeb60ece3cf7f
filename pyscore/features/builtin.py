"""A score with every feature."""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple, Protocol

from pyscore.features.graphics.exporting import Painter, painter_of
from pyscore.features.music.engraving import Engraver, engraver_of
from pyscore.features.scripting.javascript import Interpreter, JavaScript, javascript_of
from pyscore.features.sounds.commands import ProcessSpec, SoundCommand
from pyscore.features.sounds.sound import SoundEngine, SoundFiles, sound_engine_of
from pyscore.scene.ports import ApplicationSettings, Files, Outputs
from pyscore.scene.registry import Level, Registry, registrations_in
from pyscore.scene.score import Score

# A feature may import the features before it. `pyproject.toml` has the exact rule.
FEATURES = (
    *("application", "sync", "remote", "ensemble", "graphics", "music", "signals"),
    *("sounds", "timelines", "scripting", "saving"),
)
_FOLDERS = ("pyscore.scene", *(f"pyscore.features.{name}" for name in FEATURES))

REGISTRY = Registry(registration for folder in _FOLDERS for registration in registrations_in(folder))
KINDS = REGISTRY.kinds
RESERVED_NAMES = frozenset(REGISTRY.messages[Level.SCENE].nodes)  # No object in a scene can have these names.


class Workers(NamedTuple):
    engraver: Engraver
    interpreter: Interpreter
    painter: Painter


class AllOutputs(Outputs, Protocol):
    def sound(self, instant: Fraction, command: SoundCommand) -> None: ...


class AllFiles(Files, SoundFiles, Protocol):
    pass


def make_score(
    outputs: AllOutputs,
    files: AllFiles,
    processes: Mapping[str, ProcessSpec],
    workers: Workers,
    settings: ApplicationSettings | None = None,
) -> Score:
    score = Score(REGISTRY, outputs, files, settings)
    engraver_of.put(score, workers.engraver)
    javascript_of.put(score, JavaScript(workers.interpreter))
    painter_of.put(score, workers.painter)
    sound_engine_of.put(score, SoundEngine(processes, outputs.sound, files))
    return score
