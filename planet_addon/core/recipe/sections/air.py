"""Parameters of the atmosphere, the aurora, and of motion on the timeline."""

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
    layers: float = number(0.0, "Layers", "Thin sheets of dust, which stripe the limb at sunrise")
    smog: float = number(
        0.0,
        "Smog",
        "Optical depth of a deep, glowing haze in the haze's colour, which hides the ground",
        (0, 20),
        (0, 5),
    )
    detached: float = number(
        0.0,
        "Detached Haze",
        "A thin shell of haze high over the limb, in the air's colour",
        (0, 10),
        (0, 2),
    )
    airglow: float = number(
        0.0,
        "Airglow",
        "A thin green line above the limb, seen from the night side",
        (0, 10),
        (0, 2),
    )
    moonlight: float = number(
        0.0, "Moonlight", "A faint blue light on the night side, seen from there"
    )


@dataclass(frozen=True)
class Aurora(Section):
    enabled: bool = switch(False, "Aurora", "Hang curtains of light round the magnetic poles")
    strength: float = number(1.0, "Strength", "How brightly it glows", (0, 100), (0, 4))
    latitude: float = number(
        67.0,
        "Latitude",
        "Magnetic latitude; storms bring it nearer the equator",
        (20, 85),
        unit="deg",
    )
    tilt: float = number(
        10.0, "Pole Offset", "From the pole to the magnetic pole", (0, 90), (0, 45), "deg"
    )
    height: float = number(
        0.04,
        "Height",
        "Of the curtains, as a share of the radius",
        (0.002, 0.5),
        (0.01, 0.15),
        "share",
    )
    top_color: Color = color((1.0, 0.05, 0.1), "Top Colour", "Of the faint upper part")
    color: Color = color((0.16, 1.0, 0.13), "Colour", "Of the bright lower edge")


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
