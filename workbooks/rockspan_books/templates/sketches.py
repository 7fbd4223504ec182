"""The sketch of each template's geometry. None is to scale."""

import math

from rockspan_books.style.palette import GREY, SUPPORT, WHITE
from rockspan_books.templates.kit.sketch import AIR, BED, FORCE, LOAD, ROCK, WIDTH, Sketch, arc

_WALLS = (55, 275)


def _bedded_roof(sketch: Sketch, soffit: float, thickness: float, beds: int = 1) -> None:
    """Jointed beds over an opening, with the line of thrust in the lowest."""
    left, right = _WALLS
    sketch.box((0, 0), (WIDTH, sketch.height), ROCK, outline=False)
    sketch.box((left, soffit), (right, sketch.height + 2), WHITE)
    for bed in range(beds):
        under = soffit - bed * thickness
        sketch.box((-2, under - thickness), (WIDTH + 2, under), BED)
        for joint in range(9):
            x = left + (right - left) * (joint + bed % 2 / 2) / 8
            if x <= right:
                sketch.line((x, under - thickness), (x, under), colour=GREY, width=0.6)
    shares = [part / 20 for part in range(-20, 21)]
    middle, half = (left + right) / 2, (right - left) / 2
    thrust = [(middle + half * s, soffit - thickness * (0.8 - 0.6 * s * s)) for s in shares]
    sketch.line(*thrust, colour=FORCE, width=1.8)
    sketch.dimension((right + 16, soffit - thickness), (right + 16, soffit), "bed")


def _pressure(sketch: Sketch, start: float, tip: float, colour: str) -> None:
    for x in range(75, 256, 30):
        sketch.arrow((x, start), (x, tip), colour)


def beam() -> Sketch:
    sketch = Sketch(124)
    _bedded_roof(sketch, soffit=72, thickness=32)
    _pressure(sketch, 20, 39, LOAD)
    sketch.text((165, 10), "net pressure", colour=LOAD)
    sketch.text((165, 83), "line of thrust in the jointed bed", colour=FORCE)
    sketch.dimension((_WALLS[0], 102), (_WALLS[1], 102), "span")
    return sketch


def roofs() -> Sketch:
    sketch = Sketch(228)
    _bedded_roof(sketch, soffit=122, thickness=22, beds=3)
    _pressure(sketch, 30, 55, LOAD)
    sketch.text((165, 18), "weight of the overburden", colour=LOAD)
    for x in range(90, 241, 50):
        sketch.line((x, 58), (x, 124), colour=SUPPORT, width=2)
        sketch.line((x - 5, 124), (x + 5, 124), colour=SUPPORT, width=2.5)
    sketch.dimension((44, 56), (44, 122), "")
    sketch.text((21, 89), "bolted", colour=SUPPORT)
    _pressure(sketch, 146, 125, FORCE)
    sketch.text((165, 156), "support pressure", colour=FORCE)
    sketch.dimension((_WALLS[0], 180), (_WALLS[1], 180), "span")
    sketch.text((165, 202), "bolts: only if designed as bolted", colour=SUPPORT)
    sketch.text((165, 218), "length runs into the page", colour=GREY)
    return sketch


def cavern() -> Sketch:
    sketch = Sketch(240)
    for top, bottom, fill in ((16, 70, ROCK), (70, 112, "D9D9D2"), (112, 240, "F1E4E1")):
        sketch.box((-2, top), (WIDTH + 2, bottom + 2), fill)
    sketch.text((4, 8), "ground surface", "lm", GREY)
    sketch.box((-2, 112), (WIDTH + 2, 130), BED)
    sketch.box((110, 130), (230, 220), AIR)
    sketch.dimension((28, 16), (28, 130), "")
    sketch.text((24, 90), "top", "rm")
    sketch.dimension((50, 16), (50, 220), "")
    sketch.text((46, 175), "bottom", "rm")
    sketch.dashes((40, 220), (110, 220))
    sketch.dimension((262, 16), (262, 70), "thickness")
    sketch.dimension((262, 112), (262, 130), "roof bed")
    sketch.dimension((110, 200), (230, 200), "span")
    for x in range(125, 216, 30):
        sketch.arrow((x, 92), (x, 111), LOAD)
        sketch.arrow((x, 152), (x, 131), FORCE)
    sketch.text((170, 82), "formation pressure", colour=LOAD)
    sketch.text((170, 163), "cavern pressure", colour=FORCE)
    return sketch


def cavity() -> Sketch:
    sketch = Sketch(166)
    centre = (165, 116)
    sketch.box((-2, 32), (WIDTH + 2, 170), ROCK)
    for x in range(15, WIDTH, 30):
        sketch.arrow((x, 15), (x, 31), LOAD)
    sketch.text((165, 6), "surcharge", colour=LOAD)
    sketch.shape(arc(centre, 42), AIR)
    for tail, tip in zip(arc(centre, 26)[9:64:9], arc(centre, 41)[9:64:9], strict=True):
        sketch.arrow(tail, tip, FORCE)
    sketch.text((163, 105), "pressure", colour=FORCE)
    sketch.arrow(centre, (207, 116), width=0.7)
    sketch.text((212, 116), "radius", "lm")
    sketch.dashes((70, 116), (120, 116))
    sketch.dimension((80, 32), (80, 116), "depth", before=True)
    return sketch


def block() -> Sketch:
    sketch = Sketch(242)
    centre, apex = (165, 172), (165, 36)
    sketch.box((0, 0), (WIDTH, 242), ROCK, outline=False)
    sketch.shape(arc(centre, 62), WHITE)
    crown = arc(centre, 62, 55, 125)
    sketch.shape([apex, *crown], BED)
    sketch.dashes(apex, (165, 84))
    sketch.line(*arc(apex, 42, 270, 292), width=0.7)
    sketch.text((186, 68), "half angle", "lm")
    sketch.line((152, 14), (152, 113), width=2)
    sketch.text((147, 22), "bolt", "rm")
    sketch.arrow((170, 86), (170, 107), LOAD, 1.5)
    sketch.dimension((crown[-1][0], 134), (crown[0][0], 134), "base")
    sketch.arrow(centre, (227, 172), width=0.7)
    sketch.text((195, 182), "radius")
    for y in (90, 110, 130):
        sketch.arrow((10, y), (44, y), FORCE)
        sketch.arrow((320, y), (286, y), FORCE)
    sketch.text((10, 78), "horizontal stress", "lm", FORCE)
    for x in (230, 250, 270):
        sketch.arrow((x, 6), (x, 34), FORCE)
    sketch.text((279, 12), "vertical", "lm", FORCE)
    sketch.text((279, 26), "stress", "lm", FORCE)
    return sketch


def limit_state() -> Sketch:
    sketch = Sketch(146)
    origin, nearest = (100, 92), (151, 56)
    turn = math.atan2(origin[1] - nearest[1], nearest[0] - origin[0])
    edge = [
        (
            nearest[0] + s * math.sin(turn) + s * s / 420 * math.cos(turn),
            nearest[1] + s * math.cos(turn) - s * s / 420 * math.sin(turn),
        )
        for s in range(-75, 160, 5)
    ]
    sketch.shape([*edge, (WIDTH, 146), (WIDTH, 0)], "FADBD8", outline=False)
    for radius in (13, 26, 39):
        sketch.line(*arc(origin, radius), colour=FORCE, width=0.5)
    sketch.arrow((30, 92), (300, 92), GREY, 0.7)
    sketch.arrow((100, 146), (100, 4), GREY, 0.7)
    sketch.line(*edge, colour=LOAD, width=1.6)
    sketch.arrow(origin, nearest, width=1.4)
    sketch.text((136, 53), "beta", "rm")
    sketch.text((160, 52), "design point", "lm")
    sketch.text((240, 20), "fails: factor < threshold", colour=LOAD)
    sketch.text((300, 102), "variable 1", "rm", GREY)
    sketch.text((94, 12), "variable 2", "rm", GREY)
    return sketch
