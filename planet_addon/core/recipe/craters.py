"""Parameters of craters and the other landforms of harsh worlds."""

from dataclasses import dataclass

from .parameters import Section


@dataclass(frozen=True)
class Craters(Section):
    pass


@dataclass(frozen=True)
class Landforms(Section):
    pass
