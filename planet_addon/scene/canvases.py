"""The image that a guide is painted on, and taking its strokes into the planet.

The guide is a function of the canvas and of how that began. The planet notes which pixels it last
took, and undo restores that note with it. So taking strokes is safe at any time, and any number of
times.
"""

import zlib
from typing import Any

import bpy
import numpy as np

from ..core.numerics.arrays import Array
from ..core.output.canvas import with_strokes
from ..core.recipe import FORMAT_VERSION
from ..core.steering.guide import Guide
from .checksums import checksum
from .pictures import carried_guides, carry_picture
from .settings import read_recipe, silently

CANVAS = "_planet_canvas"
"""On a planet: its latest canvas, the name of that one's guide, and its pixels' checksum."""
START, BEFORE = "_planet_start", "_planet_guide_before"
"""On a canvas: its first greys, and the guide that the planet then had."""
PAINTED = "//painted/"
"""Begins the name of a painted guide, which has no file."""


def new_canvas(planet: Any, name: str, start: Array) -> Any:
    """Never an old one repainted, since undo would bring back its settings but not its pixels."""
    take_strokes(planet)
    rows, columns = start.shape
    image: Any = bpy.data.images.new(f"{planet.name} {name} guide", columns, rows)
    pixels = np.ones((rows, columns, 4), np.float32)
    pixels[..., :3] = start[::-1, :, None] * np.float32(1 / 255)
    image.pixels.foreach_set(pixels.ravel())
    image.pack()
    image[START] = zlib.compress(start.tobytes(), 1)
    if before := carried_guides(planet, read_recipe(planet)).get(f"guides.{name}"):
        image[BEFORE] = before.to_bytes()
    planet[CANVAS] = {"image": image, "guide": name, "taken": checksum(start.tobytes())}
    return image


def canvas_of(planet: Any) -> tuple[Any, str]:
    """The image and its guide's name, or None and nothing."""
    record = planet.get(CANVAS)
    return (record["image"], record["guide"]) if record and record.get("image") else (None, "")


def is_painted(path: str) -> bool:
    return path.startswith(PAINTED)


def take_strokes(planet: Any) -> bool:
    """Whether there were new ones. They are packed, and the recipe names the new guide."""
    image, name = canvas_of(planet)
    if image is None or not planet.is_editable or not image.size[0]:
        return False
    start = np.frombuffer(zlib.decompress(image[START]), np.uint8)
    start = start.reshape(round((len(start) / 2) ** 0.5), -1)
    painted = _greys(image, start.shape)
    if image.is_dirty:
        image.pack()
    if (taken := checksum(painted.tobytes())) == planet[CANVAS]["taken"]:
        return False
    before = Guide.from_bytes(image[BEFORE]) if BEFORE in image else None
    guide = with_strokes(before, start, painted)
    with silently():
        planet.planet.version = max(planet.planet.version, FORMAT_VERSION)
        setattr(
            planet.planet.guides, name, f"{PAINTED}{name}-{guide.digest[:8]}.png" if guide else ""
        )
        planet.planet.guides.dark_land &= name != "land"
    if guide:
        carry_picture(planet, read_recipe(planet), f"guides.{name}", guide)
    planet[CANVAS]["taken"] = taken
    return True


def _greys(image: Any, shape: tuple[int, ...]) -> Array:
    """At the size that it began with, whatever the artist has since scaled it to."""
    width, height = image.size
    pixels = np.empty((height, width, image.channels), np.float32)
    image.pixels.foreach_get(pixels.ravel())
    grey = (pixels[::-1, :, 0] + pixels[::-1, :, 1] + pixels[::-1, :, 2]) * np.float32(255 / 3)
    if grey.shape != shape:
        grey = grey[
            np.ix_(*(np.arange(n) * m // n for n, m in zip(shape, grey.shape, strict=True)))
        ]
    return np.rint(grey.clip(0, 255)).astype(np.uint8)
