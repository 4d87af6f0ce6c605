"""Colour for land with geology: it follows the beds, and what water and wind have laid down."""

from dataclasses import dataclass

import numpy as np

from ...engine.fields import Fields
from ...numerics.arrays import Floats
from ...numerics.color import column
from ...numerics.curves import mix, ramp, smoothstep
from ..cover.biome_paint import BiomePaint, tone
from ..cover.biomes import STEPPE, WOODLAND
from ..geology.scales import METRE
from ..geology.strata import beds

GRANITE = column((0.97, 1.03, 1.13))
SHALE = column((0.84, 0.95, 1.02))
ALGAE = column((0.36, 0.66, 0.6))
MUD = column((1.04, 1.0, 0.76))
FLOUR = column((0.82, 1.06, 1.75))
SALT = column((1.04, 1.0, 0.92))
BLUE_ICE, NILAS = column((0.74, 0.8, 0.84)), column((0.3, 0.42, 0.5))
"""These tint the planet's own colours, so that they follow an artist's edits."""


def cliff_color(rock: Floats, height: Floats, spacing: Floats) -> Floats:
    """A face of level beds, at heights in metres and spacings in radians."""
    blur = spacing * (0.3 / METRE)
    fine = beds(2, 2.0 * height, blur) - beds(2, 2.0 * height, blur + 80.0)
    return rock * np.square(GRANITE) * np.exp(0.9 * fine + 0.3 * beds(3, height, blur))


@dataclass(frozen=True)
class GeologyPaint(BiomePaint):
    reads = (
        *BiomePaint.reads,
        *("upland", "layered", "bed_tone", "bed_hue", "gully", "crest", "geology", "salt", "wadi"),
        *("silt", "surf", "thin_ice", "moraine", "patches", "gravel", "flour", "valley_floor"),
        "grain",
    )
    may_read = ("crops", "ripeness")

    def _muddied(self, water: Floats, fields: Fields) -> Floats:
        """A little silt turns water green, and a lot of it the colour of the soil."""
        silt, soil = fields["silt"], tone(self.colors.desert) * mix(1.0, FLOUR, fields["flour"])
        water = mix(water, 0.72 * soil * ALGAE, smoothstep(0.0, 0.4, silt))
        return mix(water, 0.94 * soil * MUD, smoothstep(0.26, 0.92, silt))

    def _sea(self, fields: Fields) -> Floats:
        colors, shallows = self.colors, fields["shallows"]
        water = mix(
            tone(colors.deep_sea) * fields["sea_shade"],
            1.15 * tone(colors.shallow_sea),
            np.minimum(shallows, 1.0),
        )
        water = mix(water, tone(colors.sand) * ALGAE * 1.3, 0.6 * smoothstep(0.5, 0.9, shallows))
        return mix(
            np.square(self._muddied(water, fields)),
            0.7 * column(colors.ice),
            fields["surf"],
        )

    def _sea_ice(self, fields: Fields) -> Floats:
        return column(self.colors.sea_ice) * mix(1.0, NILAS, fields["thin_ice"])

    def _river(self, fields: Fields) -> Floats:
        return self._muddied(super()._river(fields), fields)

    def _snow(self, fields: Fields) -> Floats:
        rubble = fields["moraine"]
        ice = super()._snow(fields) * mix(1.0, BLUE_ICE, ramp(0.0, 0.2, rubble))
        return mix(ice, 1.5 * column(self.colors.rock), 0.9 * ramp(0.08, 0.6, rubble))

    def _soil(self, fields: Fields) -> Floats:
        colors, dunes, redness = self.colors, fields["dunes"], fields["redness"]
        desert, sand, red = map(tone, (colors.desert, colors.sand, colors.red_desert))
        # Old gravels are dark with varnish, between washes of fresh, pale silt.
        # Storms are local, so only some catchments have flooded lately.
        lately = smoothstep(-0.35, 0.3, fields["bed_hue"] + 0.35 * fields["patches"])
        washes = smoothstep(0.6, 1.7, fields["gully"]) * lately * 0.45 - 0.1
        washed = np.clip(
            0.2
            + washes
            - 0.16 * fields["crest"]
            + 0.7 * fields["geology"]
            + 0.08 * fields["patches"]
            + 1.1 * fields["gravel"]
            + 0.28 * fields["bed_tone"],
            -1.0,
            1.0,
        )
        soil = mix(desert, red, 0.7 * redness)
        soil = mix(soil, sand, 0.9 * np.maximum(washed, 0.0))
        soil = mix(soil, 1.25 * tone(colors.rock), 0.7 * np.maximum(-washed, 0.0))
        soil = mix(soil, self._rock(fields), 0.5 * smoothstep(0.2, 0.7, fields["upland"]))
        # Floods leave older bars standing in a dry bed.
        scoured = fields["wadi"] * smoothstep(-0.55, 0.3, fields["grain"] - 0.6 * fields["patches"])
        alluvium = smoothstep(-0.12, 0.05, fields["valley_floor"]) * (
            0.2 + 0.25 * fields["upland"] + 0.2 * fields["patches"]
        )
        soil = mix(soil, 1.08 * sand, np.maximum(alluvium, (0.3 + 0.6 * lately) * scoured))
        rusted = np.clip(
            0.24 + 0.35 * redness + 0.5 * fields["geology"] + 0.22 * fields["patches"], 0.0, 1.0
        )
        soil = mix(soil, mix(sand, 1.25 * red, rusted) * (1.0 + 0.09 * fields["gravel"]), dunes)
        # Each flood leaves its own rim of mud or salt, and the last stays damp.
        strand = fields["gravel"] + 0.3 * fields["geology"] + 0.1 * fields["grain"]
        pan = mix(1.05 * sand, 0.84 * tone(colors.ice) * SALT, smoothstep(-0.35, 0.6, strand))
        pan = mix(pan, mix(desert, red, 0.35), 0.7 * smoothstep(-0.2, -1.0, strand))
        return mix(soil, pan, fields["salt"])

    def _rock(self, fields: Fields) -> Floats:
        colors, layered = self.colors, fields["layered"]
        dry = ramp(WOODLAND + 0.5, STEPPE, fields["moisture"]) * ramp(-10.0, 8.0, fields["growth"])
        pale, hue = fields["bed_tone"], fields["bed_hue"]
        rock = mix(
            1.15 * tone(colors.rock) * GRANITE, tone(colors.desert), dry * (0.45 + 0.4 * layered)
        )
        rock = mix(rock, tone(colors.sand), 0.75 * ramp(0.0, 1.1, pale) * (0.4 + 0.6 * dry))
        rock *= 1.0 - 0.3 * ramp(0.0, -1.2, pale) - 0.09 * dry * fields["crest"]
        rock = mix(
            rock,
            1.05 * tone(colors.red_desert),
            dry * smoothstep(0.05, 0.8, hue + 0.15 * fields["redness"] - 0.1) * 0.85,
        )
        return rock * mix(1.0, SHALE, smoothstep(0.0, -0.7, hue) * (0.3 + 0.7 * dry))

    def _land(self, fields: Fields) -> Floats:
        land = super()._land(fields)
        if "crops" not in fields:
            return land
        colors, ripeness = self.colors, fields["ripeness"]
        crop = mix(
            1.35 * tone(colors.deciduous), 1.2 * tone(colors.grassland), ramp(-0.7, 0.3, ripeness)
        )
        crop = mix(crop, tone(colors.desert), ramp(0.3, 0.9, ripeness))
        return mix(land, crop * fields["shade"], fields["crops"])
