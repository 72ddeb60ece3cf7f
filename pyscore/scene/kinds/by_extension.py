"""The type that `set file` stands for."""

from pathlib import PurePath

from pyscore.scene.ports import BadParameters

_EXTENSIONS = {
    "txtf": "txt text",
    "htmlf": "htm html",
    "gmnf": "gmn",
    "musicxmlf": "xml musicxml mxl",
    "meif": "mei",
    "abcf": "abc",
    "pianorollf": "mid midi",
    "svgf": "svg",
    "img": "png jpg jpeg gif bmp tif tiff webp",
    "audio": "wav aif aiff caf flac ogg mp3 m4a aac",
    "video": "avi wmv mpg mpeg mp4 mov vob",
    "faustdspf": "dsp",
}
TYPES_BY_SUFFIX = {
    f".{each}": name for name, extensions in _EXTENSIONS.items() for each in extensions.split()
}


def type_for(path: str) -> str:
    suffix = PurePath(path).suffix.lower()
    if suffix not in TYPES_BY_SUFFIX:
        raise BadParameters(
            f"no type is known for a file that ends in '{suffix}'; name the type in place of file"
        )
    return TYPES_BY_SUFFIX[suffix]
