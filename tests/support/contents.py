"""Something to set for each type, and for each attribute that is more than numbers."""

import soundfile
from PIL import Image

from support.music import MUSIC

SVG = '<svg width="200" height="40"/>'
CONTENT = {
    "txt": "'two words'",
    "txtf": "words.txt",
    "img": "dot.png",
    "html": "'<b>bold</b>'",
    "htmlf": "words.txt",
    "memimg": "a",
    "grid": "3 2",
    "audio": "hush.wav",
    "pianorollf": "tune.gmn",
    "rect": "0.5 0.25",
    "ellipse": "0.5 0.25",
    "line": "xy 0.5 0.25",
    "arc": "1.0 0.5 45.0 90.0",
    "polygon": "0.0 0.0 1.0 0.0 0.5 1.0",
    "curve": "0.0 0.0 0.25 0.5 0.5 0.5 0.75 0.0",
    "layer": "",
    "timeline": "",
    "sound": "sine freq 220.0",
    "svg": f"'{SVG}'",
    "svgf": "box.svg",
    **dict.fromkeys(("graph", "fastgraph", "radialgraph"), "wave"),
    **dict.fromkeys(("gmn", "pianoroll"), "'[ c d ]'"),
    **dict.fromkeys(("gmnstream", "pianorollstream"), "'[ c d '"),
    **{language: f"'{text}'" for language, text in MUSIC.items()},
    **{f"{language}f": f"tune.{language}" for language in ("gmn", *MUSIC)},
}
BY_NAME = {
    "show": (0,),
    "lock": (1,),
    "close": (1,),
    "penStyle": ("dashDot",),
    "brushStyle": ("dense3",),
    "fontFamily": ("Some Font",),
    "fontStyle": ("italic",),
    "fontWeight": ("bold",),
    "arrows": ("disk", "triangle"),
    "effect": ("shadow", 1, 2, 3, 4, 5, 6, 7),
    "pageFormat": (10.0, 12.0),
    "staffSize": (6.0,),
    "breaks": ("keep",),
    **dict.fromkeys(("movement", "tune"), (1,)),
    "fit": (1.0, 0.5),
    "follow": ("a",),
    "view": (1.0, 20.0),
    "part": ("oboe", "horn"),
    "class": ("big", "red"),
    **dict.fromkeys(("animate", "keyboard", "measureBars", "autoVoicesColoration"), (1,)),
    "order": ("topbottom",),
    "pitchLines": ("C", "f#"),
    "clipTime": (1, 4, 3, 4),
    "clipPitch": (48, 72),
}


def write_files(folder):
    (folder / "words.txt").write_text("one\ntwo\n")
    Image.new("RGB", (200, 40)).save(folder / "dot.png")
    soundfile.write(folder / "hush.wav", [0.0] * 800, 8000)
    (folder / "box.svg").write_text(SVG)
    for language, text in {"gmn": "[ c d ]", **MUSIC}.items():
        (folder / f"tune.{language}").write_text(text)
