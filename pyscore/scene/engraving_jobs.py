"""Sending a notation object's music to the engraver, and taking in the answer when it comes."""

from dataclasses import replace
from functools import partial
from typing import cast

from pyscore.notation import Breaks, Engraving, Job, Remark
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
            staff_size=node.number("staffSize"),
            breaks=cast(Breaks, node.get("breaks")[0]),
            movement=int(node.number("movement")),
            tune=int(node.number("tune")),
            writes=tuple(write.text for write in music.writes),
        ),
        partial(_take_answer, call, sheet, music, sheet.ordered),
    )


def _take_answer(call: Call, sheet: Sheet, music: Music, number: int, answer: EngraverAnswer) -> None:
    if call.node.sheet is not sheet or number < sheet.answered:
        return
    sheet.answered = number
    if isinstance(answer, Engraving):
        _settle_writes(call, music, answer)
        _warn(call, sheet, music, answer)
        _show(call, sheet, answer)
    elif isinstance(answer, Remark):
        if music is not sheet.faulty or answer != sheet.fault:  # a new setting engraves the same music again
            _report(call, music, f"invalid {_CALLED[music.language]}", answer)
        sheet.faulty, sheet.fault = music, answer
    else:
        cause = f"cannot engrave {music.file or call.node.address}: {answer}"
        call.report(cause)
    due = [action for awaited, action in sheet.waiting if awaited <= number]
    del sheet.waiting[: len(due)]
    for action in due:
        action()


def _settle_writes(call: Call, engraved: Music, engraving: Engraving) -> None:
    """Take the refused writes out of the stream, which may have grown since it was engraved."""
    for index, remark in engraving.refused_writes:
        write = engraved.writes[index]
        if not write.is_told:
            _report(write.call, engraved, "invalid gmn code, so this write is left out", remark)
        write.is_told = write.is_refused = True
    music: Music = call.node.source
    if music.writes:
        kept = [write for write in music.writes if not write.is_refused]
        head = music.written.removesuffix("".join(write.text for write in music.writes))
        text = head + "".join(write.text for write in kept)
        # The last good write stays in doubt, since only the next one can show that it left a tag open.
        good = set([write for write in engraved.writes if not write.is_refused][:-1])
        doubtful = tuple(write for write in kept if write not in good)
        call.node.source = replace(music, source=text, written=text, writes=doubtful)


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
    cause = str(fault) if music.file else f"{call.node.address}: {fault}"
    call.score.report(Problem(cause, fault.where or call.where, is_warning), call.origin)
