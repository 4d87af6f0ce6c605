"""The recipe itself, and its conversion to and from plain data."""

import dataclasses
import functools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from ..errors import InputError, brief, unknown
from .air import Atmosphere, Motion
from .body import Body, MeshOptions, Quality
from .climate import Biomes, Climate, Lights
from .clouds import Clouds
from .craters import Craters, Landforms
from .giant import Bands, Flow, Storms
from .parameters import Parameter, Section, choice, count, text
from .presets import find_preset
from .ring import Ring
from .rocky import Colors, Liquid, Terrain
from .world import Plates, Rivers, World

FORMAT_VERSION = 1
LARGEST_SEED = 2**31 - 1  # Blender's integer properties stop here


@dataclass(frozen=True)
class Recipe(Section):
    """A frozen, validated description of one planet."""

    origin: str = text("", "Preset", "The preset that this planet started from")
    seed: int = count(0, "Seed", "Each seed is another planet of the same kind", (0, LARGEST_SEED))
    kind: str = choice(
        "rocky", "Kind", "Solid ground, or bands of cloud", {"rocky": "Rocky", "gas": "Gas Giant"}
    )
    body: Body = Body()
    mesh: MeshOptions = MeshOptions()
    quality: Quality = Quality()
    terrain: Terrain = Terrain()
    liquid: Liquid = Liquid()
    colors: Colors = Colors()
    world: World = World()
    plates: Plates = Plates()
    rivers: Rivers = Rivers()
    climate: Climate = Climate()
    biomes: Biomes = Biomes()
    lights: Lights = Lights()
    craters: Craters = Craters()
    landforms: Landforms = Landforms()
    bands: Bands = Bands()
    flow: Flow = Flow()
    storms: Storms = Storms()
    ring: Ring = Ring()
    clouds: Clouds = Clouds()
    atmosphere: Atmosphere = Atmosphere()
    motion: Motion = Motion()

    @classmethod
    def preset(cls, name: str, seed: int | None = None) -> "Recipe":
        """A built-in preset, with its own seed unless one is given."""
        found = find_preset(name)
        recipe = cls(origin=found.name).with_values(found.values)
        return recipe if seed is None else recipe.with_values({"seed": seed})

    @classmethod
    def from_dict(cls, data: object) -> "Recipe":
        """A recipe from a file's data. What that leaves out comes from its preset."""
        if not isinstance(data, Mapping):
            raise InputError(f"a recipe must be a table of names and values, not {brief(data)}")
        values = dict(_flatten(data))
        _check_version(values.pop("version", FORMAT_VERSION))
        preset = values.pop("preset", "")
        return (cls() if preset == "" else cls.preset(preset)).with_values(values)

    def to_dict(self) -> dict[str, Any]:
        """Every value, so that a later change of defaults cannot alter the planet."""
        values = dataclasses.asdict(self)
        return {"version": FORMAT_VERSION, "preset": values.pop("origin"), **values}

    def with_values(self, values: Mapping[str, Any]) -> "Recipe":
        """A copy with changes, given as nested tables or as keys like "terrain.amplitude"."""
        changes: dict[str, dict[str, Any]] = {}
        for key, value in _flatten(values):
            section, _, name = key.rpartition(".")
            changes.setdefault(section, {})[name] = find_parameter(key).check(key, value)
        own = changes.pop("", {})
        for section, changed in changes.items():
            own[section] = dataclasses.replace(getattr(self, section), **changed)
        return dataclasses.replace(self, **own)

    def value(self, key: str) -> Any:
        return functools.reduce(getattr, key.split("."), self)

    @classmethod
    def sections(cls) -> dict[str, type[Section]]:
        fields = dataclasses.fields(cls)
        return {f.name: type(f.default) for f in fields if isinstance(f.default, Section)}


@functools.cache
def all_parameters() -> dict[str, Parameter]:
    """Every parameter that a user sets, by its dotted key."""
    found = Recipe.parameters()
    del found["origin"]
    for prefix, section in Recipe.sections().items():
        found |= {f"{prefix}.{name}": each for name, each in section.parameters().items()}
    return found


def find_parameter(key: str) -> Parameter:
    if key in Recipe.sections():
        raise InputError(f"{key} must be a table of parameters, not a single value")
    if key not in all_parameters():
        raise unknown("parameter", key, all_parameters())
    return all_parameters()[key]


def _flatten(values: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    seen = set()
    for outer, value in values.items():
        name = str(outer).strip().lower()
        is_table = isinstance(value, Mapping) and name not in all_parameters()
        for inner, leaf in value.items() if is_table else [(None, value)]:
            key = name if inner is None else f"{name}.{str(inner).strip().lower()}"
            if key in seen:
                raise InputError(f"{key} is given twice")
            seen.add(key)
            yield key, leaf


def _check_version(version: object) -> None:
    if (
        isinstance(version, bool)
        or not isinstance(version, int | float)
        or not (version >= 1 and version % 1 == 0)
    ):
        raise InputError(f"version must be a whole number from 1, not {brief(version)}")
    if version > FORMAT_VERSION:
        raise InputError(
            f"this recipe has format version {brief(version)}, and this release reads up to "
            f"version {FORMAT_VERSION}; update Procedural Planets"
        )
