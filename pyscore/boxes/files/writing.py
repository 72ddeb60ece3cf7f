"""A piece to Iscore's XML. An extension is written only where the piece uses it."""

from pyscore.boxes.constraints import Gap, Relation
from pyscore.boxes.files.markup import Attributes, Markup
from pyscore.boxes.files.reading import FORMAT
from pyscore.boxes.files.values import spell_atoms, spell_message
from pyscore.boxes.model import EDGES, Box, Heading, Interaction
from pyscore.boxes.piece import Piece
from pyscore.boxes.units import MILLISECOND, decimal
from pyscore.script import flatten


def write_piece(piece: Piece, heading: Heading | None = None) -> str:
    xml, heading = Markup('<!DOCTYPE score SYSTEM "iscore.dtd">'), heading or piece.heading
    with xml.element("score", {"format": FORMAT}, heading.extras):
        _write_heading(xml, heading)
        with xml.element("boxes"):
            for box, is_entered in piece.tour():
                is_structure = piece.is_structure(box.id)
                if is_entered:
                    _open_box(xml, piece, box)
                if is_structure:
                    xml.open("boxes") if is_entered else xml.close()
                if not is_entered:
                    xml.close()
        _write_relations(xml, piece.relations())
        if heading.port:
            xml.leaf("osc-receiving-port", heading.port)
    return xml.document()


def _write_heading(xml: Markup, heading: Heading) -> None:
    for tag, text in (("title", heading.title), ("composer", heading.composer), ("date", heading.date)):
        xml.leaf(tag, text)
    with xml.element("applications"):
        for application in heading.applications.values():
            with xml.element("application", {"id": application.id}, application.extras):
                xml.leaf("name", application.name)
                if application.address.is_patch:
                    xml.leaf("patch", application.address.host)
                else:
                    xml.leaf("ip", application.address.host)
                    xml.leaf("port", application.address.port)
    if heading.sounds:
        with xml.element("sounds"):
            for name, sound in heading.sounds.items():
                xml.leaf("sound", spell_atoms(flatten(sound.args)), {"id": name})


def _open_box(xml: Markup, piece: Piece, box: Box) -> None:
    attributes: dict[str, object] = {
        "id": box.id,
        "name": box.name or None,
        "id-application": box.application or None,
        "start-date": _milliseconds(piece.start(box.id)),
        "duration": _milliseconds(piece.duration(box.id)),
        "posy": _number(box.posy),
        "height": _number(box.height),
        "color": box.color or None,
        "image": box.image or None,
    }
    if tone := box.tone:
        velocity = None if tone.pitch is None else tone.velocity
        attributes |= {"sound": tone.sound, "pitch": _number(tone.pitch), "velocity": _number(velocity)}
    if lead := box.lead:
        attributes |= {"cursor": lead.cursor, "cursor-from": lead.first, "cursor-to": lead.last}
    xml.open("box", attributes, box.extras)
    for edge, cues in zip(EDGES, box.cues, strict=True):
        for message, application in cues:
            xml.leaf(f"{edge}-message", spell_message(message), {"id-application": application})
        if box.application and not cues:  # Iscore's own boxes have all three elements
            xml.leaf(f"{edge}-message")
    if box.application or any(box.interactions):
        with xml.element("interaction-points"):
            for event, point in enumerate(box.interactions):
                if point:
                    with xml.element("interaction-point", _point_attributes(event, point), point.extras):
                        xml.leaf("control-message", spell_message(point.control) if point.control else "")


def _point_attributes(event: int, point: Interaction) -> Attributes:
    return {
        "event": event,
        "key": point.key or None,
        "strategy": None if point.strategy == "fermata" else point.strategy,
        "until": point.until,
        "maximum": _milliseconds(point.maximum),
        "hurry": 1 if point.hurry else None,
    }


def _write_relations(xml: Markup, relations: list[Relation | Gap]) -> None:
    with xml.element("allen-relations"):
        for relation in relations:
            if isinstance(relation, Relation):
                with xml.element("allen-relation", {"type": relation.type}, relation.extras):
                    xml.leaf("motherbox", relation.first)
                    xml.leaf("childbox", relation.second)
    if gaps := [each for each in relations if isinstance(each, Gap)]:
        with xml.element("gaps"):
            for gap in gaps:
                limits = {"minimum": _milliseconds(gap.minimum), "maximum": _milliseconds(gap.maximum)}
                xml.open("gap", {"from": gap.first, "to": gap.second, **limits}, gap.extras)
                xml.close()


def _milliseconds(nanoseconds: int | None) -> str | None:
    return None if nanoseconds is None else decimal(nanoseconds, MILLISECOND)


def _number(number: float | None) -> str | None:
    return None if number is None else repr(float(number)).removesuffix(".0")
