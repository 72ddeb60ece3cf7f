"""The decorator that turns a user's function into a sound process."""

import inspect
import math
from collections.abc import Callable
from traceback import walk_tb
from typing import Any, Literal, overload

from pyscore.features.sounds.commands import LONGEST_SOUND, Parameter, ProcessSpec, end_parameter
from pyscore.scene import LARGEST_FLOAT
from pyscore.sound.processes.process import Parts, Process, common

Builder = Callable[..., Any]
_SHORTEST = 0.001


@overload
def process(function: Builder, /) -> Process: ...
@overload
def process(
    *, length: float | None = None, end: Literal["silent", "loop", "hold"] = "silent", **defaults: float
) -> Callable[[Builder], Process]: ...
def process(
    function: Builder | None = None, /, *, length: float | None = None, end: str = "silent", **defaults: float
) -> Process | Callable[[Builder], Process]:
    """Make a sound process of a function that returns a pyo object.

    Each parameter needs a number as its default. It arrives as a pyo signal, or as a plain number if it is
    keyword-only. With `length` in seconds, `end` says what happens after it. `defaults` are for `amp`, `pan`,
    `channel`, `attack`, `decay` and `release`.
    """
    shared = common(0.2)
    for name, value in defaults.items():
        if name not in shared:
            raise TypeError(f"@process takes length, end, {', '.join(shared)}, and not {name}")
        if not shared[name].low <= value <= shared[name].high:
            raise ValueError(f"{name} runs from {shared[name].low:g} to {shared[name].high:g}")
        shared[name] = shared[name]._replace(default=float(value))
    if length is not None:
        if not _SHORTEST <= length <= LONGEST_SOUND:
            raise ValueError(f"length runs from {_SHORTEST} to {LONGEST_SOUND} seconds")
        shared["end"] = end_parameter(end)
    elif end not in ("silent", "hold"):
        raise ValueError(f"end={end!r} needs a length")

    def make(function: Builder) -> Process:
        own = {name: _row(function, each) for name, each in inspect.signature(function).parameters.items()}
        if length is not None and "end" in own:
            raise TypeError(f"{function.__name__} has a length, so it cannot have a parameter named end")
        doc = (inspect.getdoc(function) or "").partition("\n")[0]
        if "release" in own:
            raise TypeError(
                f"only the engine knows when {function.__name__} stops: use @process(release=...)"
            )
        spec = ProcessSpec(doc, {**shared, **own}, length=length)
        taken_over = frozenset(own.keys() & shared)
        return Process(
            function.__name__, spec, _builder(function), is_user_defined=True, taken_over=taken_over
        )

    return make(function) if function else make


def _row(function: Builder, parameter: inspect.Parameter) -> Parameter:
    default = parameter.default
    if not isinstance(default, int | float) or not math.isfinite(default):
        raise TypeError(
            f"the parameter {parameter.name} of {function.__name__} needs a number as its default"
        )
    if parameter.kind is parameter.POSITIONAL_ONLY:
        raise TypeError(f"the parameter {parameter.name} of {function.__name__} cannot be positional-only")
    return Parameter(
        float(default), -LARGEST_FLOAT, LARGEST_FLOAT, "", parameter.kind is parameter.KEYWORD_ONLY
    )


def _builder(function: Builder) -> Callable[[Parts], Any]:
    defaults = {name: each.default for name, each in inspect.signature(function).parameters.items()}

    def argument(value: Any, default: float) -> Any:
        is_count = isinstance(default, int) and isinstance(value, float) and value.is_integer()
        return int(value) if is_count else value

    def build(parts: Parts) -> Any:
        try:
            built = function(
                **{name: argument(parts.parameters[name], each) for name, each in defaults.items()}
            )
        except (Exception, SystemExit) as fault:
            raise ValueError(describe_fault(fault, function.__code__.co_filename)) from None
        if not isinstance(built, parts.pyo.PyoObject) or not len(built):
            place = f"{function.__code__.co_filename}:{function.__code__.co_firstlineno}"
            raise ValueError(
                f"{place}: {function.__name__} returned {type(built).__name__}, not a pyo object"
            )
        return built

    return build


def describe_fault(fault: BaseException, file: str) -> str:
    """Describe the fault, with the last line of `file` in its traceback."""
    lines = [line for frame, line in walk_tb(fault.__traceback__) if frame.f_code.co_filename == file]
    line, cause = lines[-1] if lines else 1, str(fault)
    if isinstance(fault, SyntaxError) and fault.filename == file:
        line, cause = fault.lineno or 1, fault.msg
    return f"{file}:{line}: {type(fault).__name__}: {' '.join(cause.split())}".removesuffix(": ")
