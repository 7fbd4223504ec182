"""The sketch of crown-pillar. It is not to scale."""

from rockspan_books.style.palette import WHITE
from rockspan_books.templates.kit.sketch import AIR, BED, FORCE, LOAD, ROCK, WIDTH, Sketch


def crown_pillar() -> Sketch:
    sketch = Sketch(240)
    for top, bottom, fill in ((14, 52, AIR), (52, 92, "F0E9C8"), (92, 242, ROCK)):
        sketch.box((-2, top), (WIDTH + 2, bottom), fill)
    sketch.text((165, 33), "free water", colour=FORCE)
    sketch.box((90, 92), (240, 152), BED)
    sketch.box((90, 152), (240, 242), WHITE)
    sketch.dimension((12, 14), (12, 152), "")
    sketch.text((16, 33), "water level", "lm")
    sketch.dashes((6, 152), (90, 152))
    sketch.dimension((165, 52), (165, 92), "overburden")
    sketch.dimension((165, 92), (165, 152), "thickness")
    sketch.dimension((90, 212), (240, 212), "span")
    for y in (107, 122, 137):
        sketch.arrow((66, y), (89, y), LOAD)
        sketch.arrow((264, y), (241, y), LOAD)
    sketch.text((268, 115), "horizontal", "lm", LOAD)
    sketch.text((268, 129), "stress", "lm", LOAD)
    for x in range(105, 226, 30):
        sketch.arrow((x, 174), (x, 153), FORCE)
    sketch.text((165, 185), "support pressure", colour=FORCE)
    return sketch
