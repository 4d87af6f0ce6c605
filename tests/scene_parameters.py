"""Parameters that only shaders and the scene read, so that the core's output cannot show them."""

SCENE_ONLY = (
    "atmosphere.color",
    "atmosphere.density",
    "atmosphere.fill",
    "atmosphere.haze",
    "atmosphere.haze_color",
    "atmosphere.layers",
    "atmosphere.moonlight",
    "aurora.strength",
    "liquid.day_glow",
    "liquid.wind",
    "bands.limb_darkening",
    "craters.regolith",
    "motion.band_drift",
    "motion.cloud_change",
    "motion.cloud_drift",
    "motion.loop",
    "motion.spin",
    "quality.mode",
    "quality.width",
)
