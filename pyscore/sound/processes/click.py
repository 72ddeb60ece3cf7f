"""An impulse."""

from pyscore.scene import ProcessSpec
from pyscore.sound.processes.process import Process, level

CLICK = Process("click", ProcessSpec("One sample", level(1.0)), lambda pyo, _, __: pyo.Trig(), length=1)
