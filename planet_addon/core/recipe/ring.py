"""Parameters of the ring."""

from dataclasses import dataclass

from .parameters import Section


@dataclass(frozen=True)
class Ring(Section):
    pass
