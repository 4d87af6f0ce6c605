"""The files that each game engine's terrain wants, and what to type into its importer."""

import json

import numpy as np

ENGINES = {
    "unreal": {"width": 1009, "format": "png", "normals": "directx"},
    "unity": {"width": 1025, "format": "raw", "normals": "opengl"},
    "godot": {"width": 1025, "format": "exr", "normals": "opengl"},
}
"""What Export Ground offers for each."""


def figures(engine: str, exported: str) -> dict[str, str]:
    """By their labels. `exported` is the table `maps` of an export's description, as JSON."""
    maps = json.loads(exported)
    unreal, unity = maps["unreal"], maps["unity"]
    numbers = {
        "unreal": {
            "Location Z": unreal["location_z"],
            "Scale X and Y": unreal["scale"][0],
            "Scale Z": unreal["scale"][2],
        },
        "unity": {
            "Resolution": unity["resolution"],
            "Size X and Z": unity["terrain_size"][0],
            "Size Y": unity["terrain_size"][1],
            "Position Y": unity["position_y"],
        },
        "godot": {
            "Samples": maps["width"],
            "Spacing (m)": maps["metres_per_sample"],
            "Lowest (m)": maps["ranges"]["height"][0],
            "Highest (m)": maps["ranges"]["height"][1],
        },
    }
    return {
        label: np.format_float_positional(number, 7, fractional=False, trim="-")
        for label, number in numbers[engine].items()
    }
