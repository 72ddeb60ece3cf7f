"""Every key that a node can hold, with the value it has until one is set. Displays share this table."""

from pyscore.scene.arguments import Values

PIXELS_PER_UNIT = 400  # the natural size of images, text and pens, whatever the window

DEFAULTS: dict[str, Values] = {
    **dict.fromkeys(("x", "y", "z", "xorigin", "yorigin", "rotatex", "rotatey", "rotatez"), (0.0,)),
    "scale": (1.0,),
    "shear": (0.0, 0.0),
    "show": (1,),
    "lock": (0,),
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
    "syncOffset": (0.0,),
    "mouse": (),  # the mouse events that are watched
}
