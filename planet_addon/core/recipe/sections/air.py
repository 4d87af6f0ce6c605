"""Parameters of the atmosphere, and of motion on the timeline."""

from dataclasses import dataclass

from ...numerics.color import Color
from ..parameters import Section, color, count, number, switch


@dataclass(frozen=True)
class Atmosphere(Section):
    enabled: bool = switch(False, "Atmosphere", "Wrap the planet in air that scatters sunlight")
    thickness: float = number(
        0.002,
        "Thickness",
        "Scale height as a share of the radius. Earth's is 0.00126, or 0.126%",
        (0.0002, 0.05),
        (0.001, 0.03),
        unit="share",
    )
    density: float = number(
        1.0, "Density", "How much air there is; Earth has 1", (0, 30), (0, 4), unit="times Earth's"
    )
    haze: float = number(
        0.03, "Haze", "Optical depth of low dust and mist, which blaze when backlit", (0, 5), (0, 1)
    )
    haze_color: Color = color((0.9, 0.9, 0.9), "Haze Colour", "The light that the haze scatters")
    color: Color = color(
        (0.175, 0.41, 1.0), "Colour", "The light that it scatters. Sunsets get the opposite colour"
    )
    fill: float = number(0.0, "Fill Light", "Lift shadows and the night side with the air's colour")


@dataclass(frozen=True)
class Motion(Section):
    loop: int = count(
        240, "Loop (frames)", "Frames until the motion repeats", (1, 1_000_000), (24, 2400)
    )
    spin: float = number(
        0.0,
        "Spin",
        "Turns of the planet in one loop. Whole turns repeat",
        (-1000, 1000),
        (-4, 4),
        unit="turns",
    )
    cloud_drift: float = number(
        0.0,
        "Cloud Drift",
        "Turns of the clouds over the ground in one loop",
        (-100, 100),
        (-2, 2),
        unit="turns",
    )
    cloud_change: float = number(0.0, "Cloud Change", "How much the clouds form and fade in a loop")
    band_drift: bool = switch(
        False, "Band Drift", "Let each band of a giant turn at its own speed, at Final quality"
    )
