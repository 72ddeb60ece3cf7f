"""Sending a notation object's music to the engraver, and taking in the answer when it comes."""

from functools import partial

from pyscore.notation import Engraving, Job, Remark
from pyscore.scene.call import Call
from pyscore.scene.ports import EngraverAnswer, Problem, fault_in_text
from pyscore.scene.roll_styles import roll_style
from pyscore.scene.sheet import Music, Sheet, arrange, sheet_of
from pyscore.scene.time_attributes import resize

_CALLED = {
    "midi": "MIDI",
    "gmn": "gmn code",
    "gmnstream": "gmn code",
    "musicxml": "MusicXML",
    "mei": "MEI",
    "abc": "ABC",
}


def order_engraving(call: Call) -> None:
    """What is on show stays until the new pages are ready, and also if they cannot be made."""
    node, sheet = call.node, sheet_of(call.node)
    music: Music = node.source
    width, height = map(float, node.get("pageFormat"))
    sheet.ordered += 1
    call.score.workers.engraver.submit(
        node.address,
        Job(
            music.language,
            music.source,
            (width, height),
            roll=None if node.kind.has_natural_size else roll_style(node),
        ),
        partial(_take_answer, call, sheet, music, sheet.ordered),
    )


def _take_answer(call: Call, sheet: Sheet, music: Music, number: int, answer: EngraverAnswer) -> None:
    if call.node.sheet is not sheet or number < sheet.answered:
        return
    sheet.answered = number
    if isinstance(answer, Engraving):
        _warn(call, sheet, music, answer)
        _show(call, sheet, answer)
    elif isinstance(answer, Remark):
        if music is not sheet.faulty:  # a new style or page format engraves the same music again
            _report(call, music, f"invalid {_CALLED[music.language]}", answer)
        sheet.faulty = music
    else:
        cause = f"cannot engrave {music.file or call.node.address}: {answer}"
        call.report(cause)
    due = [action for awaited, action in sheet.waiting if awaited <= number]
    del sheet.waiting[: len(due)]
    for action in due:
        action()


def _show(call: Call, sheet: Sheet, engraving: Engraving) -> None:
    node, former_count = call.node, len(sheet.pages)
    sheet.show(engraving)
    arrange(node)
    if not node.is_duration_given:
        resize(call, engraving.performed)
    node.tell_followers()
    if len(engraving.pages) != former_count:
        call.score.events.fire(node, "pageCount", (len(engraving.pages),))


def _warn(call: Call, sheet: Sheet, music: Music, engraving: Engraving) -> None:
    """A stream is engraved again at each `write`, and must not repeat itself."""
    for remark in engraving.warnings:
        if remark.cause not in sheet.warned:
            _report(call, music, "", remark, is_warning=True)
    sheet.warned = frozenset(remark.cause for remark in engraving.warnings)


def _report(call: Call, music: Music, title: str, remark: Remark, *, is_warning: bool = False) -> None:
    fault = fault_in_text(title, remark.cause, music.file, remark.line, remark.column)
    call.score.report(Problem(str(fault), fault.where or call.where, is_warning), call.origin)
