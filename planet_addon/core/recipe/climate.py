"""Parameters of climate, and of the life that follows it."""

from dataclasses import dataclass

from .parameters import Section


@dataclass(frozen=True)
class Climate(Section):
    pass


@dataclass(frozen=True)
class Biomes(Section):
    pass


@dataclass(frozen=True)
class Lights(Section):
    pass
