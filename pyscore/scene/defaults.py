"""Every key that a node can hold, with the value it has until one is set. Displays share this table."""

from pyscore.notation import A4
from pyscore.scene.arguments import Values

PIXELS_PER_UNIT = 400  # the natural size of images, text and pens, whatever the window
IMAGE_FORMATS = ("PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP")
MOST_PIXELS = 64_000_000  # of an image
WINDOW_SHARES = {key: f"{key}Share" for key in ("x", "y", "width", "height")}  # which overrule those keys

DEFAULTS: dict[str, Values] = {
    **dict.fromkeys(("x", "y", "z", "xorigin", "yorigin", "rotatex", "rotatey", "rotatez"), (0.0,)),
    "scale": (1.0,),
    "shear": (0.0, 0.0),
    "show": (1,),
    "part": (),
    "lock": (0,),
    "class": (),
    **dict.fromkeys(WINDOW_SHARES.values(), (0.0, "")),  # a number, and sw or sh
    "width": (0.0,),
    "height": (0.0,),
    "color": (0, 0, 0, 255),
    "penColor": (0, 0, 0, 255),
    "penWidth": (0.0,),
    "penStyle": ("solid",),
    "brushStyle": ("solid",),
    "fontSize": (14,),
    "fontFamily": ("Carlito",),
    "fontStyle": ("normal",),
    "fontWeight": ("normal",),
    "radius": (0.0, 0.0),
    "start": (0.0,),
    "range": (0.0,),
    "close": (0,),
    "arrows": ("none", "none"),
    "points": (),  # x and y in turn
    "text": ("",),
    "image": ("",),  # the SHA-256 of the file
    "anchor": (0.0, 0.0, 0.0),  # instant, date, tempo
    "duration": (1.0,),
    "sync": (),  # for each master: its name, position, stretch and dating
    "syncMaps": (),  # for each master: the name of its map, and that of the slave's
    "syncOffset": (0.0,),
    "mouse": (),  # the mouse and touch events that are watched
    "keys": (),  # the patterns of the keys that are watched
    "effect": ("none",),
    **dict.fromkeys(("fullscreen", "frameless", "absolutexy", "opengl"), (0,)),
    "windowOpacity": (1,),
    "foreground": (0,),  # how often the window has been called to the front
    "pointer": ("show",),
    "animate": (0, 0.0),  # whether a drawing moves, and since which instant
    **dict.fromkeys(("xborder", "yborder"), (0.0,)),
    "order": ("leftright",),
    "debugMap": (0,),
    "debugName": (0,),
    "page": (1,),
    "columns": (2,),
    "rows": (1,),
    "pageFormat": A4,
    "staffSize": (0.0,),
    "breaks": ("auto",),
    **dict.fromkeys(("movement", "tune"), (0,)),
    **dict.fromkeys(("keyboard", "measureBars", "autoVoicesColoration"), (0,)),
    **dict.fromkeys(("voiceColor", "pitchLines", "clipTime", "clipPitch"), ()),
    **dict.fromkeys(("volume", "rate"), (1.0,)),
    "fit": (0.0, 0.0),
    "follow": ("",),
    "sheets": (),  # for each drawing: its SVG, and its left, top, width and height as shares of the box
    "maps": (),  # for each `MapPart`: its name, left, top, across, down and packed regions
    "traces": (),  # for each part of a graph's signal: its values
    "sweep": (0.0,),  # the share of a turn by which a radial graph's oldest frame has gone round
    "view": (0.0, 0.0),
    "reach": (10.0,),  # the seconds that a timeline shows, unless `view` says
    "chart": ("",),  # its boxes, relations and interaction points, as `boxes.chart` packs them
    "skins": (),  # for each image that its boxes wear: the name, and an SVG or else a SHA-256
    "times": ("",),  # for each control point: its second and its lead, as doubles in base 64
    "turns": (),  # the control points that the performer can fire
    "transport": ("stopped", 0.0, 0.0),  # its state, and an instant with the playhead's second then
    "unsaved": (0,),
    "notice": ("", 0.0),  # a text, and the instant when it was given
}

# The keys that hold any number of records, with the types in one.
RECORDS: dict[str, tuple[type, ...]] = {
    "points": (float, float),
    "sync": (str, str, str, str),
    "syncMaps": (str, str),
    "mouse": (str,),
    "keys": (str,),
    "class": (str,),
    "pitchLines": (str,),
    **dict.fromkeys(("voiceColor", "clipTime", "clipPitch"), (int,)),
    "part": (str,),
    "sheets": (str, float, float, float, float),
    "maps": (str, float, float, float, float, str),
    "traces": (str,),
    "skins": (str, str, str),
    "turns": (int,),
}

# What follows the name in the key `effect`.
EFFECTS: dict[str, Values] = {
    "none": (),
    "blur": (8, "performance"),
    "colorize": (0.5, 255, 255, 255),
    "shadow": (10, 10, 63, 63, 63, 180, 1),
}
