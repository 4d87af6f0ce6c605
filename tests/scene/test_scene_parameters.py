"""The parameters that only shaders, drivers or baking read each change a render."""

import bpy
import numpy as np
import pytest
from blender_helpers import picture, studio
from scene_parameters import SCENE_ONLY

from planet_addon.scene.settings import owner

HAZY = {"atmosphere.haze": 0.3}
FINAL = {"quality.mode": "final"}
BLACK_SEA = (
    {"liquid.cover": 1, "clouds.enabled": False, "atmosphere.enabled": False}
    | {f"colors.{name}_liquid": "#000000" for name in ("low", "high")}
    | {"colors.polar_caps": 0}
)
BY_NIGHT = ("atmosphere.layers", "atmosphere.moonlight", "aurora.strength")
CHANGES = {  # preset, what the parameter needs in order to matter, its new value
    "atmosphere.color": ("earthlike", {}, (1, 0.1, 0.1)),
    "atmosphere.density": ("earthlike", {}, 3),
    "atmosphere.detached": ("earthlike", {}, 10),
    "atmosphere.smog": ("earthlike", {}, 2),
    "atmosphere.fill": ("earthlike", {"atmosphere.fill": 0}, 1),
    "atmosphere.haze": ("earthlike", {}, 1),
    "atmosphere.haze_color": ("earthlike", HAZY, (1, 0, 0)),
    "atmosphere.layers": ("earthlike", HAZY, 1),
    "atmosphere.moonlight": ("earthlike", {"atmosphere.fill": 0}, 1),
    "aurora.strength": ("earthlike", {"aurora.enabled": True}, 100),
    "liquid.day_glow": ("fiery", {}, 0),
    "liquid.wind": ("earthlike", BLACK_SEA, 1),
    "bands.limb_darkening": ("neptunian", {"bands.limb_darkening": 0}, 1),
    "craters.regolith": ("earthlike", {}, 1),
    "motion.band_drift": ("jupiter", FINAL | {"motion.loop": 100}, True),
    "motion.cloud_change": ("earthlike", {}, 1),
    "motion.cloud_drift": ("earthlike", {}, 1),
    "motion.loop": ("earthlike", {"motion.spin": 1}, 100),
    "motion.spin": ("earthlike", {}, 1),
    "quality.mode": ("earthlike", {}, "final"),
    "quality.width": ("earthlike", FINAL, 16),
}


@pytest.mark.parametrize("key", sorted(SCENE_ONLY))
def test_it_changes_the_picture(make_planet, scene, tmp_path, key):
    preset, needs, value = CHANGES[key]
    planet = make_planet(preset, **needs)
    studio(sun_angle=165 if key in BY_NIGHT else 48)
    scene.frame_set(40)
    before = picture(tmp_path, size=24, samples=2)
    setattr(*owner(planet.planet, key), value)
    bpy.ops.planet.regenerate()
    assert np.abs(picture(tmp_path, size=24, samples=2) - before).mean() > 0.01 * before.mean()
