"""Iscore's XML to a piece. A faulty element or attribute is reported and skipped."""

import re
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from pyscore.boxes import editing
from pyscore.boxes.constraints import Gap, Relation, relation_type
from pyscore.boxes.files import values
from pyscore.boxes.files.elements import Findings, Record
from pyscore.boxes.model import (
    EDGES,
    STRATEGIES,
    TOP,
    Application,
    Box,
    Cue,
    Heading,
    Interaction,
    Lead,
    PieceError,
    Point,
    Strategy,
    Tone,
)
from pyscore.boxes.piece import Piece
from pyscore.notation import NotationError, Remark
from pyscore.notation.documents import read_text
from pyscore.notation.xml_trees import Verbatim, parse_xml
from pyscore.script import (
    HOST,
    PATCH_NAME_RULE,
    Destination,
    Location,
    Message,
    UnreadableText,
    decode_text,
    to_patch,
)

FORMAT = 1
_QUOTED = r""""[^"]*+"|'[^']*+'"""
_COMMENT = r"<!--.*?(?:-->|\Z)|<\?.*?(?:\?>|\Z)"
_DOCTYPE = rf"""<!DOCTYPE(?:{_QUOTED}|\[(?:{_COMMENT}|{_QUOTED}|[^\]])*+\]|[^>\[])*+>"""
_ROOT = re.compile(rf"(?:\s|{_COMMENT}|{_DOCTYPE})*+<score[\s/>]", re.DOTALL)
LONGEST_PROLOGUE = 1 << 16
_LISTS = ("boxes", "allen-relations", "gaps")
_PORT = ("osc-receiving-port", "receiving-port")


class Reading(NamedTuple):
    piece: Piece
    faults: list[Remark]
    warnings: list[Remark]
    places: dict[str, Location]  # where each box stands in the file


def is_piece(data: bytes) -> bool:
    """Looks for a <score> root without parsing, so that a malformed piece is still recognised."""
    try:
        return bool(_ROOT.match(decode_text(data[:LONGEST_PROLOGUE]).text))
    except UnreadableText:
        return False


def read_piece(data: bytes, file: str) -> Reading:
    """Raises `NotationError` if no part of the file can be read."""
    text, warnings = read_text(data)
    verbatim = Verbatim()
    try:
        root = parse_xml(text, verbatim=verbatim)
    except NotationError as error:
        if text.count("<boxes>") != text.count("</boxes>") + 1 or "</score>" not in text:
            raise
        try:  # the listing in Iscore's paper never closes <boxes>
            root = parse_xml(text.replace("</score>", "</boxes></score>"), verbatim=(verbatim := Verbatim()))
        except NotationError:
            raise error from None
        warnings.append(error.remark._replace(cause="</boxes> is missing, and is taken to be here"))
    findings = Findings(verbatim.places)
    score = Record(root, findings, tuple(verbatim.outer_comments))
    if root.tag != "score":
        raise NotationError(
            f"the root of an interactive score is <score>, and not <{root.tag}>", *score.place
        )
    if (version := score.word("format").strip() or str(FORMAT)) != str(FORMAT):
        raise NotationError(
            f"this score is in format {version}, and this pyscore reads format {FORMAT}", *score.place
        )
    reader = _Reader(file)
    reader.read(score)
    faults = sorted(findings.faults, key=lambda fault: fault[1:])
    return Reading(reader.piece, faults, warnings + findings.warnings, reader.places)


class _Reader:
    def __init__(self, file: str) -> None:
        self.piece = Piece()
        self.places: dict[str, Location] = {}
        self._file = file
        # Points, relations, gaps and messages wait until the end, since they may name a later box.
        self._points: list[tuple[Record, str]] = []
        self._relations: list[Record] = []
        self._gaps: list[Record] = []
        self._for_the_score: list[tuple[Record, Message]] = []

    def read(self, score: Record) -> None:
        score.unwrap("applications", "sounds", *_LISTS)
        self._read_heading(score)
        pending = self._contents(score, TOP)
        self.piece.put_heading(replace(self.piece.heading, extras=score.extras()))
        while pending:
            record, structure = pending.pop()
            with record.reporting():
                pending += self._read_box(record, structure)
        for record in self._relations:
            with record.reporting():
                kind = record.required("type", relation_type)
                first, second = record.field("motherbox"), record.field("childbox")
                self._relate(record, Relation(first, kind, second, record.extras()))
        for record in self._gaps:
            with record.reporting():
                points = record.required("from", Point.named), record.required("to", Point.named)
                least, most = (
                    record.optional(name, values.read_milliseconds) for name in ("minimum", "maximum")
                )
                self._relate(record, Gap(*points, least or 0, most, record.extras()))
        for record, box in self._points:
            with record.reporting():
                self._read_point(record, box)
        self._check_messages()
        self.piece.history.forget()

    def _read_heading(self, score: Record) -> None:
        heading = Heading(score.field("title"), score.field("composer"), score.field("date"))
        with score.reporting(_PORT[0]):
            heading = replace(heading, port=values.read_port(port) if (port := score.field(*_PORT)) else None)
        for record in score.records("application"):
            with record.reporting():
                application = _application(record)
                if heading.applications.setdefault(application.id, application) is not application:
                    raise PieceError(f"there is an application {application.id} already")
        for leaf in score.leaves("sound"):
            with leaf.reporting():
                words, name = leaf.text(), leaf.required("id", str)
                sound = Message(name, values.read_atoms(words), where=Location(self._file, *leaf.place))
                if heading.sounds.setdefault(name, sound) is not sound:
                    raise PieceError(f"there is a sound {name} already")
        self.piece.put_heading(heading)

    def _contents(self, record: Record, structure: str) -> list[tuple[Record, str]]:
        self._relations += record.records("allen-relation")
        self._gaps += record.records("gap")
        return [(child, structure) for child in reversed(record.records("box"))]

    def _read_box(self, record: Record, structure: str) -> list[tuple[Record, str]]:
        piece, name = self.piece, record.required("id", str.strip)
        start, duration = (
            record.required(each, values.read_milliseconds) for each in ("start-date", "duration")
        )
        record.unwrap("interaction-points", *_LISTS)
        application = record.optional("id-application", self._application_named)
        starts, ends = (tuple(self._cues(record, f"{edge}-message", application)) for edge in EDGES)
        points, children = record.records("interaction-point"), self._contents(record, name)
        box = Box(
            name,
            structure,
            name=record.word("name"),
            application=application or "",
            cues=(starts, ends),
            tone=_tone(record),
            lead=_lead(record),
            posy=record.optional("posy", values.read_number),
            height=record.optional("height", values.read_number),
            color=record.optional("color", values.read_colour) or "",
            image=record.word("image"),
            extras=record.extras(),
        )
        room = piece.duration(structure) if structure else None
        editing.add_box(piece, box, start, duration)
        if room and start + duration > room:
            record.warn(f"{name} ends after {structure}, which is made longer to hold it")
        self.places[name] = Location(self._file, *record.place)
        self._points += [(point, name) for point in points]
        return children

    def _application_named(self, name: str) -> str:
        if name and name not in self.piece.heading.applications:
            raise PieceError(f"there is no application {name}")
        return name

    def _cues(self, box: Record, tag: str, application: str | None) -> list[Cue]:
        cues = []
        for leaf in box.leaves(tag):
            with leaf.reporting():
                own, text = leaf.optional("id-application", self._application_named), leaf.text()
                if text:
                    message = replace(values.read_message(text), where=Location(self._file, *leaf.place))
                    cues.append(Cue(message, own))
                    if not (message.to or (application if own is None else own)):
                        self._for_the_score.append((leaf, message))
        return cues

    def _relate(self, record: Record, relation: Relation | Gap) -> None:
        dates, bounds = self.piece.dates, list(relation.bounds())
        holds = all(
            dates.get(later, 0) - dates.get(earlier, 0) >= least for earlier, later, least, _ in bounds
        )
        editing.relate(self.piece, relation)
        if not holds:
            record.warn(f"the dates do not keep {relation}, so boxes are moved to keep it")

    def _read_point(self, record: Record, box: str) -> None:
        point = Point(box, record.required("event", _zero_or_one))
        if self.piece.boxes[box].interactions[point.edge]:
            raise PieceError(f"{point} is an interaction point already")
        control = record.field("control-message")
        interaction = Interaction(
            values.read_message(control) if control else None,
            record.word("key"),
            record.optional("strategy", _strategy) or "fermata",
            record.optional("until", Point.named),
            record.optional("maximum", values.read_milliseconds),
            bool(record.optional("hurry", _zero_or_one)),
            record.extras(),
        )
        editing.interact(self.piece, point, interaction)

    def _check_messages(self) -> None:
        controls = self.piece.controls()
        for leaf, message in self._for_the_score:
            with leaf.reporting():
                if not message.address.startswith(("/ITL", "./")) and message.address not in controls:
                    raise PieceError(
                        f"{message.address} has no application to go to; give its box id-application"
                    )


def _application(record: Record) -> Application:
    name, label, host = record.required("id", str), record.field("name"), record.field("ip")
    if not host and (patch := record.field("patch")):
        if not (address := to_patch(f"{patch}:")):
            raise PieceError(f"'{patch}' is no <patch>; {PATCH_NAME_RULE}")
        return Application(name, label, address, record.extras())
    if not HOST.fullmatch(host):
        raise PieceError(f"'{host}' is no <ip>; write one such as 127.0.0.1, or a host's name")
    return Application(
        name, label, Destination(host, values.read_port(record.field("port"))), record.extras()
    )


def _tone(record: Record) -> Tone | None:
    if not (sound := record.word("sound")):
        return None
    pitch, velocity = (record.optional(name, values.read_number) for name in ("pitch", "velocity"))
    with record.reporting():
        return (Tone(sound, pitch) if velocity is None else Tone(sound, pitch, velocity)).checked()
    return None


def _lead(record: Record) -> Lead | None:
    with record.reporting():
        if cursor := record.word("cursor"):
            first = record.optional("cursor-from", values.read_whole_notes) or Fraction(0)
            return Lead(cursor, first, record.required("cursor-to", values.read_whole_notes))
    return None


def _zero_or_one(text: str) -> int:
    if text.strip() not in ("0", "1"):
        raise PieceError(f"'{text}' is neither 0 nor 1")
    return int(text)


def _strategy(text: str) -> Strategy:
    for strategy in STRATEGIES:
        if strategy == text.strip():
            return strategy
    raise PieceError(f"'{text}' is not one of {', '.join(STRATEGIES)}")
