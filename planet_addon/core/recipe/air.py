"""Parameters of the atmosphere, and of motion on the timeline."""

from dataclasses import dataclass

from .parameters import Section


@dataclass(frozen=True)
class Atmosphere(Section):
    pass


@dataclass(frozen=True)
class Motion(Section):
    pass
