"""Parameters of a gas giant."""

from dataclasses import dataclass

from .parameters import Section


@dataclass(frozen=True)
class Bands(Section):
    pass


@dataclass(frozen=True)
class Flow(Section):
    pass


@dataclass(frozen=True)
class Storms(Section):
    pass
