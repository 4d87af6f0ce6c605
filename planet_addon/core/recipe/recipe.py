"""The recipe itself, and its conversion to and from plain data."""

import dataclasses
import functools
import hashlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from ..errors import InputError, brief, unknown
from .features import Feature, feature_list
from .history import FORMAT_VERSION, check_version, defaults_in, preset_in
from .parameters import Parameter, Section, choice, count, number, text
from .presets import find_preset, presets
from .sections.air import Atmosphere, Aurora, Motion
from .sections.body import Body, Grade, MeshOptions, Quality
from .sections.climate import Biomes, Climate, Lights
from .sections.clouds import Clouds
from .sections.craters import Craters
from .sections.giant import Bands, Flow, Storms
from .sections.guides import Guides
from .sections.heightmap import HeightMapOptions
from .sections.landforms import Landforms
from .sections.ring import Ring
from .sections.rocky import Colors, Liquid, Terrain
from .sections.world import Geology, Plates, Rivers, World

LARGEST_SEED = 2**31 - 1  # Blender's integer properties stop here


@dataclass(frozen=True)
class Recipe(Section):
    """A frozen, validated description of one planet."""

    origin: str = text("", "Preset", "The preset that this planet started from")
    preset_version: int = count(
        FORMAT_VERSION,
        "Preset Version",
        "The format version whose look it has",
        (1, FORMAT_VERSION),
    )
    seed: int = count(0, "Seed", "Each seed is another planet of the same kind", (0, LARGEST_SEED))
    variety: float = number(
        0.0, "Variety", "How far a seed may stray: from the familiar likeness to a distant cousin"
    )
    kind: str = choice(
        "rocky", "Kind", "Solid ground, or bands of cloud", {"rocky": "Rocky", "gas": "Gas Giant"}
    )
    features: tuple[Feature, ...] = feature_list("Features", "Things placed on the globe")
    body: Body = Body()
    mesh: MeshOptions = MeshOptions()
    quality: Quality = Quality()
    terrain: Terrain = Terrain()
    liquid: Liquid = Liquid()
    colors: Colors = Colors()
    world: World = World()
    heightmap: HeightMapOptions = HeightMapOptions()
    plates: Plates = Plates()
    rivers: Rivers = Rivers()
    geology: Geology = Geology()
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
    aurora: Aurora = Aurora()
    motion: Motion = Motion()
    grade: Grade = Grade()
    guides: Guides = Guides()

    @classmethod
    def preset(cls, name: str, seed: int | None = None) -> "Recipe":
        """A built-in preset, with its own seed unless one is given."""
        found = find_preset(name)
        recipe = cls(origin=found.name).with_values(found.values)
        return recipe if seed is None else recipe.with_values({"seed": seed})

    @classmethod
    def from_dict(cls, data: object) -> "Recipe":
        """A recipe from a file's data. What that leaves out comes from its preset, as it was."""
        if not isinstance(data, Mapping):
            raise InputError(f"a recipe must be a table of names and values, not {brief(data)}")
        values = dict(_flatten(data))
        version = check_version("version", values.pop("version", FORMAT_VERSION))
        version = check_version("preset_version", values.pop("preset_version", version))
        preset = values.pop("preset", "")
        name = "" if preset == "" else find_preset(preset).name
        return preset_as_of(version, name).with_values(values)

    def to_dict(self) -> dict[str, Any]:
        """Every value, so that a later change of defaults cannot alter the planet."""
        values = dataclasses.asdict(self)
        values["features"] = list(values["features"])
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

    @property
    def is_wet(self) -> bool:
        """Whether it has a liquid for ground below sea level to lie under."""
        has_some = self.liquid.cover > 0 or self.terrain.source == "heightmap"
        return self.kind == "rocky" and self.liquid.enabled and has_some

    @property
    def has_lights(self) -> bool:
        """Whether cities shine by night: its own, or placed or painted ones."""
        is_placed = any(each.kind == "city" and each.is_on for each in self.features)
        return self.kind == "rocky" and (
            self.lights.enabled or is_placed or bool(self.guides.lights)
        )

    @property
    def glows_by_day(self) -> bool:
        """One map holds all that glows. Lava keeps its days, though a city be placed beside it."""
        has_lava = self.liquid.enabled * self.liquid.glow or self.landforms.lava
        is_city = self.lights.enabled or (self.has_lights and not has_lava)
        return self.kind == "rocky" and not is_city

    @property
    def home(self) -> "Recipe":
        """What it was before the artist changed anything."""
        return preset_as_of(self.preset_version, self.origin if self.origin in presets() else "")

    def signature(self, keys: Iterable[str]) -> str:
        """A digest of these values, which no later release's parameters or defaults alter."""
        changed = sorted((k, self.value(k)) for k in keys if self.value(k) != baseline().value(k))
        return hashlib.blake2b(repr(changed).encode(), digest_size=8).hexdigest()

    @classmethod
    def sections(cls) -> dict[str, type[Section]]:
        fields = dataclasses.fields(cls)
        return {f.name: type(f.default) for f in fields if isinstance(f.default, Section)}


def preset_as_of(version: int, name: str) -> Recipe:
    """A built-in preset, or with no name the defaults, as that version of the format had it."""
    if version == FORMAT_VERSION:
        return Recipe.preset(name) if name else Recipe()
    values = preset_in(version, name) if name else defaults_in(version)
    if values is None:
        return preset_as_of(version + 1, name)
    return Recipe(origin=name, preset_version=version).with_values(values)


@functools.cache
def baseline() -> Recipe:
    """What a value stands for where a file does not store it. Unlike a default, it is for ever."""
    return preset_as_of(1, "")


@functools.cache
def all_parameters() -> dict[str, Parameter]:
    """Every parameter that a user sets, by its dotted key."""
    found = Recipe.parameters()
    del found["origin"], found["preset_version"]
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
