"""A sound file in grains."""

from pyscore.features.sounds.commands import Parameter, ProcessSpec, SoundCommand, end_parameter, ending_of
from pyscore.sound.materials.grains import GrainCloud
from pyscore.sound.materials.recording import Recording
from pyscore.sound.processes.process import OFFSET, Process, common

_OF_EACH_GRAIN = {
    "speed": Parameter(1.0, -16, 16, "Pace of the reading head. 0 freezes it"),
    "transpose": Parameter(0.0, -36, 36, "Semitones"),
    "grain": Parameter(0.1, 0.002, 0.5, "Seconds that a grain lasts"),
    "density": Parameter(40.0, 0.1, 200, "Grains a second"),
    "spread": Parameter(0.02, 0, 60, "Seconds by which a grain may stray from the head"),
}


def _material(command: SoundCommand, sample_rate: int) -> GrainCloud:
    ending = ending_of(command.parameters)
    recording = Recording(command.file, sample_rate, loop_from=0.0 if ending == "loop" else None)
    return GrainCloud(recording, command.first_second, holds=ending == "hold")


GRANULAR = Process(
    "granular",
    ProcessSpec(
        "Grains of a sound file. Each grain takes the values in force when it begins",
        {
            **_OF_EACH_GRAIN,
            "offset": OFFSET,
            "end": end_parameter("hold"),
            **common(0.5, attack=0.02, release=0.1),
        },
        takes_file=True,
    ),
    lambda parts: parts.material,
    material=_material,
    sampled=tuple(_OF_EACH_GRAIN),
)
