"""Every map that a planet can give, and the layers that each one needs."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from ..errors import InputError
from ..layers import Layer, evaluate
from ..planet import DATA_FIELDS, Planet
from ..samples import Samples
from ..sphere import even_directions

Content = Literal["color", "share", "measure", "label"]
"""Linear RGB or RGBA; data from 0 to 1; a quantity in its own unit; or whole numbers."""


class MapKind(NamedTuple):
    content: Content
    channels: int
    fields: tuple[str, ...]


LABELS = ("biome", "koppen", "plates")
SKY_FIELDS = frozenset({"cloud", "cloud_color"})

MAPS = {
    "albedo": MapKind("color", 3, ("color",)),
    "height": MapKind("measure", 1, ("height",)),
    "normal": MapKind("share", 3, ("level", "water")),
    "roughness": MapKind("share", 1, ("roughness",)),
    "metallic": MapKind("share", 1, ("metallic",)),
    "emission": MapKind("color", 3, ("emission",)),
    "clouds": MapKind("share", 1, ("cloud",)),
    "water": MapKind("share", 1, ("water",)),
    "orm": MapKind("share", 3, ("roughness", "metallic")),
    "ring": MapKind("color", 4, ()),
    "cloud_color": MapKind("color", 3, ("cloud_color",)),
    "clouds_rgba": MapKind("color", 4, ("cloud", "cloud_color")),
    **{name: MapKind("label" if name in LABELS else "measure", 1, (name,)) for name in DATA_FIELDS},
}

SURFACE_MAPS = (
    *("albedo", "height", "normal", "roughness", "metallic"),
    *("emission", "clouds", "water", "orm"),
)


def default_maps(planet: Planet) -> tuple[str, ...]:
    return (*SURFACE_MAPS, "ring") if planet.ring else SURFACE_MAPS


def available_maps(planet: Planet) -> tuple[str, ...]:
    """The maps that this planet has. Without clouds, its cloud maps are clear."""
    given = _probe(planet.shape + planet.paint) | _probe(planet.sky)
    optional = [name for name in ("cloud_color", *DATA_FIELDS) if name in given]
    return (*default_maps(planet), "clouds_rgba", *optional)


def require_maps(planet: Planet, names: Iterable[str]) -> None:
    available = available_maps(planet)
    reasons = {"ring": "it has no ring", "cloud_color": "its clouds have no colours of their own"}
    for name in names:
        if name not in available:
            reason = reasons.get(name, "that needs a simulated world, like the preset terra")
            raise InputError(f"this planet has no {name} map: {reason}")


def needed_layers(planet: Planet, fields: set[str]) -> tuple[Layer, ...]:
    """The fewest of the planet's stacks that give these fields their final values."""
    sky = planet.sky if fields & SKY_FIELDS else ()
    if not fields - SKY_FIELDS:
        return sky
    painted = _probe(planet.paint, under=planet.shape)
    return planet.shape + (planet.paint if fields & painted else ()) + sky


def _probe(layers: tuple[Layer, ...], under: tuple[Layer, ...] = ()) -> set[str]:
    """The names of the fields that the layers add or replace."""
    at = Samples(even_directions(64), spacing=0.1)
    before = fields = evaluate(under, at)
    for layer in layers:
        fields = fields | layer(at, fields)
    return {name for name, values in fields.items() if values is not before.get(name)}
