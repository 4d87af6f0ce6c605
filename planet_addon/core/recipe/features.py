"""Placed features: what an artist has put where."""

import dataclasses
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ..errors import InputError, brief, unknown
from .parameters import Parameter, Section, choice, count, declare, number, switch

MOST_FEATURES = 1000
SHAPES = 100_000
KINDS = {
    "land": "Land",
    "sea": "Sea",
    "mountains": "Mountains",
    "volcano": "Volcano",
    "crater": "Crater",
    "lake": "Lake",
    "desert": "Desert",
    "forest": "Forest",
    "city": "City",
    "hurricane": "Hurricane",
    "clear_sky": "Clear Sky",
    "storm": "Storm",
}
SKY_KINDS = ("hurricane", "clear_sky")
REQUIRED = ("kind", "latitude", "longitude", "size")


@dataclass(frozen=True)
class Feature(Section):
    kind: str = choice("land", "Kind", "What is there", KINDS)
    latitude: float = number(0.0, "Latitude", "North of the equator", (-90, 90), unit="deg")
    longitude: float = number(
        0.0, "Longitude", "East of the +X axis", (-360, 360), (-180, 180), "deg"
    )
    size: float = number(
        1000.0, "Size", "Its width, or a range's length", (0.01, 1e6), (10, 20_000), "km"
    )
    strength: float = number(
        1.0, "Strength", "How high, deep, lush, bright or fierce it is", (0, 4), (0, 2)
    )
    heading: float = number(
        0.0, "Heading", "Where its long axis points, clockwise from north", (-360, 360), unit="deg"
    )
    shape: int = count(0, "Shape", "Each number is another outline", (0, SHAPES))
    muted: bool = switch(False, "Mute", "Leave it out, and keep it in the list")

    @property
    def is_on(self) -> bool:
        return self.strength > 0 and not self.muted


@dataclass(frozen=True)
class FeatureList(Parameter):
    @property
    def expected(self) -> str:
        return f"a list of up to {MOST_FEATURES} tables, each with {', '.join(REQUIRED)}"

    def check(self, name: str, value: object) -> tuple[Feature, ...]:
        if not isinstance(value, list | tuple):
            raise InputError(f"{name} must be {self.expected}, not {brief(value)}")
        if len(value) > MOST_FEATURES:
            raise InputError(f"{name} must be {self.expected}, not {len(value)} of them")
        return tuple(_feature(f"{name}[{index}]", entry) for index, entry in enumerate(value))


def feature_list(label: str, tooltip: str) -> Any:
    return declare((), FeatureList("features", label, tooltip))


def _feature(name: str, entry: object) -> Feature:
    if isinstance(entry, Feature):
        return entry
    if not isinstance(entry, Mapping):
        raise InputError(f"{name} must be a table with {', '.join(REQUIRED)}, not {brief(entry)}")
    parameters, values = Feature.parameters(), {}
    for written, value in entry.items():
        key = str(written).strip().lower()
        if key not in parameters:
            raise InputError(f"{name}: {unknown('key', written, parameters)}")
        if key in values:
            raise InputError(f"{name}.{key} is given twice")
        values[key] = parameters[key].check(f"{name}.{key}", value)
    if missing := [key for key in REQUIRED if key not in values]:
        raise InputError(f"{name} has no {' or '.join(missing)}")
    # By its place, so that each has an outline of its own, whatever else the list holds.
    place = repr([values[key] for key in REQUIRED[:3]]).encode()
    return dataclasses.replace(Feature(shape=zlib.crc32(place) % SHAPES), **values)  # type: ignore[arg-type]
