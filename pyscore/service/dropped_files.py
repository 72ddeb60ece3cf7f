"""What a file that is dropped on a display turns into."""

import re
from pathlib import PurePath

from pyscore.script import Message

_TYPES = {
    **dict.fromkeys((".png", ".jpg", ".jpeg", ".gif", ".bmp", ".tif", ".tiff", ".webp"), ("img",)),
    **dict.fromkeys((".txt", ".text"), ("txtf",)),
    **dict.fromkeys((".wav", ".aif", ".aiff", ".caf", ".flac", ".ogg", ".mp3"), ("sound", "file")),
}


def message_for_drop(scene: str, path: str) -> Message:
    """A picture, text or sound becomes an object named after it. Anything else is loaded as a script."""
    file = PurePath(path)
    kind = _TYPES.get(file.suffix.lower())
    if not kind:
        return Message(scene, ("load", path))
    name = re.sub(r"[^\w-]|^(?=[\d-])", "_", file.stem)
    return Message(f"{scene}/{name}", ("set", *kind, path))
