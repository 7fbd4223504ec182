"""A pen for sketches of the geometry. Lengths are pixels on the sheet, from the top left."""

import io
import math
from collections.abc import Sequence
from typing import TypeAlias

from PIL import Image, ImageDraw, ImageFont

from rockspan_books.style import palette

Point: TypeAlias = tuple[float, float]

WIDTH = 330
ROCK, BED, AIR = "E6E0D4", "CFC4AE", "DCECF7"
FORCE, LOAD = palette.SERIES[0], palette.FAIL_INK
# Drawn this much finer than shown, since the pen does not smooth its edges.
_FINE = 6


class Sketch:
    """The built-in typeface has Latin letters only, so labels are words, not symbols."""

    def __init__(self, height: int) -> None:
        self.height = height
        self._image = Image.new("RGB", (WIDTH * _FINE, height * _FINE), "white")
        self._pen = ImageDraw.Draw(self._image)
        self._font = ImageFont.load_default(11 * _FINE)

    def line(self, *points: Point, colour: str = palette.INK, width: float = 1) -> None:
        self._pen.line(_fine(points), f"#{colour}", round(width * _FINE), joint="curve")

    def dashes(self, start: Point, end: Point, colour: str = palette.GREY) -> None:
        count = 2 * round(math.dist(start, end) / 8) + 1
        for dash in range(0, count, 2):
            ends = (_along(start, end, (dash + end_of) / count) for end_of in (0, 1))
            self.line(*ends, colour=colour, width=0.8)

    def shape(self, points: Sequence[Point], fill: str, outline: bool = True) -> None:
        self._pen.polygon(_fine(points), f"#{fill}")
        if outline:
            self.line(*points, *points[:2], width=0.8)

    def box(self, corner: Point, opposite: Point, fill: str, outline: bool = True) -> None:
        corners = [corner, (opposite[0], corner[1]), opposite, (corner[0], opposite[1])]
        self.shape(corners, fill, outline)

    def text(self, at: Point, text: str, anchor: str = "mm", colour: str = palette.INK) -> None:
        self._pen.text(_fine([at])[0], text, f"#{colour}", self._font, anchor)

    def arrow(self, start: Point, tip: Point, colour: str = palette.INK, width: float = 1) -> None:
        neck = _along(tip, start, 6 / math.dist(start, tip))
        across = ((neck[1] - tip[1]) * 0.38, (tip[0] - neck[0]) * 0.38)
        barbs = [(neck[0] + side * across[0], neck[1] + side * across[1]) for side in (1, -1)]
        self.line(start, neck, colour=colour, width=width)
        self.shape([tip, *barbs], colour, outline=False)

    def dimension(self, start: Point, end: Point, label: str, before: bool = False) -> None:
        """A measure, labelled under it or to its right; if `before`, over it or to its left."""
        x, y = middle = _along(start, end, 0.5)
        for tip in (start, end):
            self.arrow(middle, tip, width=0.7)
        gap = -4 if before else 4
        if start[0] == end[0]:
            self.text((x + gap, y), label, "rm" if before else "lm")
        else:
            self.text((x, y + gap), label, "mb" if before else "mt")

    def png(self) -> bytes:
        stream = io.BytesIO()
        self._image.reduce(2).save(stream, "PNG", compress_level=3)
        return stream.getvalue()


def arc(centre: Point, radius: float, start: float = 0, end: float = 360) -> list[Point]:
    """Points on a circle, by degrees anticlockwise from the right."""
    angles = (math.radians(start + (end - start) * part / 72) for part in range(73))
    return [(centre[0] + radius * math.cos(a), centre[1] - radius * math.sin(a)) for a in angles]


def _along(start: Point, end: Point, share: float) -> Point:
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share


def _fine(points: Sequence[Point]) -> list[Point]:
    return [(x * _FINE, y * _FINE) for x, y in points]
