"""Parameters of the simulated world: its cells, plates and rivers."""

from dataclasses import dataclass

from .parameters import Section


@dataclass(frozen=True)
class World(Section):
    pass


@dataclass(frozen=True)
class Plates(Section):
    pass


@dataclass(frozen=True)
class Rivers(Section):
    pass
