"""Having a picture of part of the score painted, for `export` and `memimg`."""

from collections.abc import Callable

from pyscore.scene.call import Call
from pyscore.scene.node import Node
from pyscore.scene.ports import PictureOrder
from pyscore.scene.replication import snapshot_of


def order_picture(
    call: Call,
    node: Node,
    key: str,
    file_format: str,
    take: Callable[[bytes], None],
    *,
    with_children: bool = True,
) -> None:
    """It shows the present instant, unless it has to wait for notation or images that are on their way."""
    score, scene = call.score, node.scene
    waits = [each.sheet.once_engraved for each in scene.descendants() if each.sheet]
    waits += [image.once_read for each in scene.descendants() for image in each.kind.images(each)]
    awaited = len(waits) + 1

    def answer(picture: bytes | str) -> None:
        take(picture) if isinstance(picture, bytes) else call.report(
            f"cannot paint {node.address}: {picture}"
        )

    def count_down() -> None:
        nonlocal awaited
        awaited -= 1
        if not awaited and not node.deleted:
            order = PictureOrder(snapshot_of(scene, score.now), node.address, with_children, file_format)
            score.workers.painter.submit(key, order, answer)

    for wait in waits:
        wait(count_down)
    count_down()
