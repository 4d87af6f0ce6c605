"""Every field that a layer may read or write, declared once.

Mesh attributes, maps, false-colour views and docs/fields.md all follow from this table. A field is
an array with a value for each of n samples: float32 and shaped (n,), unless it says otherwise.
"""

from dataclasses import dataclass
from typing import Literal

from ..numerics.arrays import Array

Fields = dict[str, Array]

Content = Literal["color", "share", "measure", "label"]
"""Linear RGB, shaped (3, n); data from 0 to 1; a quantity in its own unit; or whole numbers."""

COLOR, SHARE, LABEL = "linear RGB", "0 to 1", "class"
METRES, RADII, RADIANS, CELSIUS, NOISE = "m", "planet radii", "radians", "°C", "noise about 0"
COLOR_ATTRIBUTE = "Color"
"""Cycles keeps "color" and "temperature" for volumes, and finds neither on a mesh. Only the first
letter's case tells ours apart."""


@dataclass(frozen=True)
class Field:
    name: str
    unit: str
    meaning: str
    attributes: tuple[str, ...] = ()
    """Its names on the surface mesh."""
    map: str = ""
    """The name of the map that holds it."""
    view: str = ""
    """Its label as a false-colour view, if it is data that a simulated world exports."""

    @property
    def content(self) -> Content:
        contents: dict[str, Content] = {COLOR: "color", SHARE: "share", LABEL: "label"}
        return contents.get(self.unit, "measure")


def _exported(name: str, unit: str, meaning: str, view: str = "") -> Field:
    """A field that is an attribute and a map under its own name."""
    return Field(name, unit, meaning, (name,), name, view)


GROUPS = {
    "Shape": (
        _exported("height", METRES, "Ground above sea level, sea floor included. Up to float64"),
        Field("level", METRES, "What is seen, above sea level: the ground, or the liquid over it"),
        _exported("water", SHARE, "Liquid cover, soft over about one sample"),
        Field("radius", RADII, "Distance from the centre, as the mesh shows it"),
        Field("noise_height", NOISE, "Fractal terrain, before it has a scale or a sea level"),
    ),
    "Material": (
        Field("color", COLOR, "Base colour", (COLOR_ATTRIBUTE,), "albedo"),
        _exported("roughness", SHARE, "Microfacet roughness"),
        Field("metallic", SHARE, "Metalness", map="metallic"),
        _exported("emission", COLOR, "Light given off, up to 1. The planet's glow multiplies it"),
        Field("paint_noise", NOISE, "Mottles the colours that go by height"),
        Field("cracks", SHARE, "1 between the plates of a floating crust"),
    ),
    "Clouds": (
        Field("cloud", SHARE, "Opacity of all the clouds together", map="clouds"),
        Field("cloud_color", COLOR, "Cloud colour, for styles that vary it", map="cloud_color"),
        Field("cloud_heap", SHARE, "Height of a cloud's top, from 0 at its edge"),
        Field("cloud_density", NOISE, "Cloud forms where this passes a threshold"),
        Field(
            "cloud_densities",
            NOISE,
            "The same for sheets, stratus and cirrus, and in three decks cumulus and anvils too",
        ),
        Field("cloud_variances", NOISE, "Variance of the detail that each of those leaves out"),
        Field("cloud_floor", METRES, "The broad height of the ground, which low cloud follows"),
        Field("cloud_lumps", NOISE, "Relief of the tops of thick cloud"),
        Field("cloud_opacities", SHARE, "Of the low, middle and high deck, shaped (3, n)"),
        Field("cloud_bases", METRES, "Their undersides above sea level, shaped (3, n)"),
        Field("cloud_tops", METRES, "Their tops, shaped (3, n)"),
    ),
    # Blender saves a view by its place here, so only ever append.
    "World data": (
        Field(
            "temperature",
            CELSIUS,
            "Yearly mean",
            ("temperature", "Temperature"),
            "temperature",
            "Temperature",
        ),
        _exported("rainfall", "mm a year", "Precipitation", "Rainfall"),
        _exported("biome", LABEL, "Index into `BIOME_NAMES`", "Biomes"),
        _exported("koppen", LABEL, "0 for sea, then main classes A to E", "Köppen Classes"),
        _exported("plates", LABEL, "Tectonic plate", "Plates"),
        _exported("rivers", "m³/s", "Discharge, where a river is drawn", "River Flow"),
    ),
    "Relief": (
        Field("river_cover", SHARE, "Cover of a river's channel"),
        Field("riverside", SHARE, "Nearness to a river or lake, weighted by its size"),
        Field("lake", SHARE, "Cover of water that is not ocean"),
        Field("ruggedness", SHARE, "From plains to high ranges"),
        Field("crest", "-1 to 1", "From valley floors to ridge crests"),
    ),
    "Geology": (
        Field("slope", "rise over run", "True steepness of the valleys that the samples resolve"),
        Field("aspect", "rise over run", "The part of that which faces the equator"),
        Field("valley_floor", "km", "How far inside a valley's flat floor, and negative outside"),
        Field("gully", NOISE, "Nearness to the smallest streams that show"),
        Field("upland", SHARE, "Bedrock that stands up, and not a basin of sediment"),
        Field("layered", SHARE, "How plainly that rock shows its beds"),
        Field("bed_tone", NOISE, "From dark beds to pale"),
        Field("bed_hue", NOISE, "From grey-green beds to red"),
        Field("sand", SHARE, "Cover of dunes"),
        Field("salt", SHARE, "Cover of a dry lake"),
        Field("wadi", SHARE, "Cover of a dry stream's bed"),
        Field("bank", "0 to 2", "1 at a river's edge and 2 midstream"),
        Field("coral", SHARE, "How well reefs grow"),
        Field("glacier", SHARE, "Cover of flowing ice"),
        Field("gravel", NOISE, "From a fan's dark old gravel to the pale beds of its last floods"),
        Field("load", SHARE, "Mud that a river carries here"),
        Field("flour", SHARE, "Rock that glaciers have ground, which turns water milky"),
        Field(
            "remade", SHARE, "Ground that a feature or an inset has replaced, and is yet to weather"
        ),
        Field("silt", SHARE, "Mud in the water"),
        Field("surf", SHARE, "Cover of foam"),
        Field("thin_ice", SHARE, "How grey and young the sea ice is"),
        Field("moraine", SHARE, "Rubble on a glacier"),
        Field("crops", SHARE, "Cover of fields"),
        Field("ripeness", NOISE, "From a green field, through a ripe one, to a ploughed one"),
    ),
    "Local climate": (
        Field("summer_temperature", CELSIUS, "Mean of the warmest season"),
        Field("thaw", CELSIUS, "How much too warm it is for snow, in the recipe's season"),
        Field("sea_thaw", CELSIUS, "The same for sea ice"),
        Field("moisture_bias", "doublings", "Rain that plants show beyond the yearly total"),
        Field("growth", CELSIUS, "Warmth for plants: the yearly mean, less for short summers"),
        Field("moisture", "doublings", "Rain beside potential evaporation"),
    ),
    "Cover": (
        Field("fertility", NOISE, "Richness of the soil, by region"),
        Field("geology", NOISE, "From hard rock to sand, by region"),
        Field("rust", NOISE, "Iron in the soil, by region"),
        Field("patches", NOISE, "Groves and clearings, from 70 km down"),
        Field("grain", NOISE, "Fine variation of the ground's colour"),
        Field("sea_ice", SHARE, "Cover of pack ice"),
        Field("shallows", SHARE, "How much the sea floor shows"),
        Field("sea_shade", "factor", "Scales the deep sea's colour"),
        Field("grass", SHARE, "Cover of grass"),
        Field("forest", SHARE, "Cover of trees"),
        Field("dunes", SHARE, "Sand in the bare ground"),
        Field("redness", SHARE, "Iron oxide in the bare ground"),
        Field("stone", SHARE, "Cover of bare rock"),
        Field("beach", SHARE, "Cover of beach sand"),
        Field("snow", SHARE, "Cover of snow and glacier ice"),
        Field("shade", "factor", "Scales the land's colour"),
        Field("lights", SHARE, "Brightness of city lights"),
        Field("urban", SHARE, "Cover of a placed city's roofs and roads"),
    ),
    "Landforms": (
        Field("relief", RADII, "Height of every landform but the young craters"),
        Field("old_craters", RADII, "The part of `relief` that is craters, which may be buried"),
        Field("young_craters", RADII, "Height of the youngest craters, which lie over everything"),
        Field("rubble", NOISE, "Fractal noise shaped (octaves, n), each row an octave finer"),
        Field("speckle", NOISE, "Nearly as strong at every scale, for colours"),
        Field("basin", SHARE, "The floors of impact basins"),
        Field("basin_rings", RADII, "Height of their rings of mountains"),
        Field("resurfaced", SHARE, "When a basin last cleared the ground, from early to late"),
        Field("mare", SHARE, "Cover of flood lava"),
        Field("mare_depth", RADII, "Depth of that lava, negative on its shores"),
        Field("thin_crust", SHARE, "How far the crust has sagged, and let lava up"),
        Field("old_exposure", "sum", "Bright rock dug up by old craters"),
        Field("young_exposure", "sum", "Bright rock of young craters and boulders"),
        Field("crater_floor", SHARE, "The floors of large craters"),
        Field("rays", "sum", "Bright ejecta round the youngest craters"),
        Field("shield", SHARE, "Shield volcanoes, fading over their aprons"),
        Field("lava_flows", SHARE, "Dark, fresh lava"),
        Field("molten", "sum", "Open lava"),
        Field("red_fall", "sum", "Red sulphur dropped by plumes"),
        Field("pale_fall", "sum", "White frost dropped by plumes"),
        Field("canyon", SHARE, "From a rift's brink to its floor"),
        Field("ice_ridges", RADII, "Height of the double ridges along fractures"),
        Field("stain", "sum", "Salts beside fractures and in chaos"),
        Field("frost", "sum", "Clean ice on those ridges"),
        Field("cap", SHARE, "Cover of a layered polar cap"),
        Field("scoria", SHARE, "Dark lava and ash on a placed volcano"),
        Field("vent", "sum", "Its crater, times its strength"),
        Field("ejecta", SHARE, "Fresh rock round a placed crater"),
        Field("erg", SHARE, "The collar of dark dunes round a cap"),
        Field("dry_channel", SHARE, "From the brink of an old river's valley to its bed"),
        Field("dune_sea", SHARE, "Cover of a dry world's dunes"),
        Field("ice_plain", SHARE, "Cover of soft, churning ice"),
        Field("ice_trough", SHARE, "The dirty borders of its cells"),
        Field("plain_frost", SHARE, "Frost on the hills downwind of it"),
    ),
    "Aged landforms": (
        Field("flow_unit", NOISE, "From a mare's pale, red flows to its dark, blue ones"),
        Field("mare_rock", SHARE, "Rock that shows in its rilles and drowned rims"),
        Field("chaos_matrix", SHARE, "Rubble between the rafts of a broken shell of ice"),
        Field("raft_shift", RADIANS, "How far a raft has drifted, shaped (3, n)"),
        Field("frost_tone", SHARE, "From brown sulphur, through yellow, to white frost"),
        Field("ash_fall", "sum", "Dark ash round a vent"),
        Field("sulphur_flows", "sum", "Orange sulphur on flows and in calderas"),
        Field("wall_tone", NOISE, "From dark beds to pale, in a canyon's walls"),
        Field("wind_streak", "sum", "The tails of small craters"),
        Field("block_tone", NOISE, "From dark boulders to pale"),
        Field("rockiness", SHARE, "How thickly boulders lie"),
    ),
    "Giants": (
        Field("wave", RADIANS, "How far the bands are pushed north"),
        Field("tone", SHARE, "Place in the palette, from deep belts to high clouds"),
        Field("tint", "-1 to 1", "From greyer than the palette to richer"),
        Field("poleward", RADIANS, "How far from the equator the air came from"),
        Field("clearing", SHARE, "Gaps that show the haze's colour"),
        Field("band_hue", "-1 to 1", "How far a band's colour is turned from the palette's"),
        Field("deck_height", SHARE, "From the deepest cloud that shows to the highest"),
        Field("storm_stain", SHARE, "The great storm's colour"),
    ),
}

FIELDS = {field.name: field for group in GROUPS.values() for field in group}
DATA_FIELDS = tuple(name for name, field in FIELDS.items() if field.view)
"""What a simulated world knows about each place, beyond its looks."""
ATTRIBUTE_FIELDS = tuple(name for name, field in FIELDS.items() if field.attributes)
