"""Parameters of the pictures that steer the simulation."""

from dataclasses import dataclass

from ..parameters import Section, number, path, switch

GUIDES = ("land", "mountains", "rain", "clouds", "lights")


@dataclass(frozen=True)
class Guides(Section):
    land: str = path("Land", "A map or sketch of the globe, with white land and black sea")
    roughen: float = number(0.5, "Roughen Coast", "How far the coast may stray from the drawing")
    dark_land: bool = switch(False, "Dark Is Land", "For a drawing in ink on white paper")
    mountains: str = path("Mountains", "A map of the globe, from black plains to white ranges")
    rain: str = path("Rain", "A map of the globe, from black desert to white rainforest")
    clouds: str = path("Clouds", "A map of the globe, from a black clear sky to white overcast")
    lights: str = path("Lights", "A map of the globe, from black wilderness to white cities")
