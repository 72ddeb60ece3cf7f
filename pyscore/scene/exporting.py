"""`export` and `exportAll`: a picture of an object or a scene, as a file."""

from pathlib import PurePath

from pyscore.scene.arguments import expect, to_name
from pyscore.scene.call import Call
from pyscore.scene.file_formats import PICTURES
from pyscore.scene.ports import BadParameters, Refusal
from pyscore.scene.snapshots import order_picture


def export(call: Call) -> None:
    _export(call, with_children=call.node is call.node.scene)


def export_all(call: Call) -> None:
    _export(call, with_children=True)


def _export(call: Call, *, with_children: bool) -> None:
    """With no name it has the object's, and with no extension it is a PDF."""
    files, node = call.score.files, call.node
    name = to_name(expect(call.args, 1)[0]) if call.args else "."
    if files.is_folder(files.locate_new(name, call.folders, call.origin)):
        name = f"{name}/{node.name}"
    name += "" if PurePath(name).suffix else ".pdf"
    file_format = PurePath(name).suffix[1:].lower()
    if file_format not in PICTURES:
        raise BadParameters(f"the formats are {', '.join(PICTURES)}")
    path = call.locate_new(name, PICTURES[file_format])

    def write(picture: bytes) -> None:
        try:
            files.write(path, picture)
        except Refusal as refusal:
            call.report(str(refusal))
        else:
            call.score.events.fire(node, "export", (str(path),))

    order_picture(call, node, str(path), file_format, write, with_children=with_children)
