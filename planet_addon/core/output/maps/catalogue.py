"""Every map that a planet can give: one for each field that names a map, and a few composites."""

from collections.abc import Iterable
from typing import NamedTuple

from ...engine.fields import FIELDS, Content
from ...engine.layers import written_by
from ...errors import InputError
from ...planet import Planet


class MapKind(NamedTuple):
    content: Content
    channels: int
    fields: tuple[str, ...]


MAPS = {
    **{
        field.map: MapKind(field.content, 3 if field.content == "color" else 1, (name,))
        for name, field in FIELDS.items()
        if field.map
    },
    "normal": MapKind("share", 3, ("level", "water")),
    "orm": MapKind("share", 3, ("roughness", "metallic")),
    "ring": MapKind("color", 4, ()),
    "clouds_rgba": MapKind("color", 4, ("cloud", "cloud_color")),
    "cloud_decks": MapKind("share", 3, ("cloud_opacities",)),
    "cloud_tops": MapKind("share", 3, ("cloud_tops",)),
}
DECK_MAPS = ("cloud_decks", "cloud_tops")
HIGHEST_CLOUD = 25_500.0
"""Metres that 1 stands for in `cloud_tops`, which makes a step of eight bits 100 m."""

DEFAULT_MAPS = (
    *("albedo", "height", "normal", "roughness", "metallic"),
    *("emission", "clouds", "water", "orm"),
)


def fields_of(maps: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(field for name in maps for field in MAPS[name].fields))


def default_maps(planet: Planet) -> tuple[str, ...]:
    return (*DEFAULT_MAPS, "ring") if planet.ring else DEFAULT_MAPS


def available_maps(planet: Planet) -> tuple[str, ...]:
    """The maps that this planet has. Without clouds, its cloud maps are clear."""
    written = written_by(planet.layers)
    optional = (field.map for name, field in FIELDS.items() if field.map and name in written)
    decks = DECK_MAPS * planet.has_decks
    return tuple(dict.fromkeys((*default_maps(planet), "clouds_rgba", *decks, *optional)))


def require_maps(planet: Planet, names: Iterable[str]) -> None:
    available = available_maps(planet)
    reasons = {"ring": "it has no ring", "cloud_color": "its clouds have no colours of their own"}
    reasons |= dict.fromkeys(DECK_MAPS, "that needs clouds in three decks, like the preset terra")
    for name in names:
        if name not in available:
            reason = reasons.get(name, "that needs a simulated world, like the preset terra")
            raise InputError(f"this planet has no {name} map: {reason}")
