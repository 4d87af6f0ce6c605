"""Where a recipe puts its height map, and what the artist is told of the result."""

import math
from dataclasses import replace

import numpy as np

from ...recipe import Recipe
from ...recipe.pictures import Description
from .extent import GLOBE, Extent
from .heightmap import HeightMap

USUAL_WIDTH = math.degrees(0.5)
"""Of a region whose size is not given."""
NARROWEST, WIDEST = 1e-4, 180.0
"""Degrees along a region's longer side."""
ASPECT_TOLERANCE = 0.02
SCARCE_LAND, FLAT_SHARE = 0.03, 0.25
ADDED_RELIEF = (
    *("craters.density", "craters.basins", "craters.maria"),
    *("landforms.volcanoes", "landforms.canyons", "landforms.ice_caps"),
)
REGION = "in a generated world"


def extent_of(heightmap: HeightMap, recipe: Recipe) -> Extent:
    options, own = recipe.heightmap, heightmap.extent
    if options.placement == "globe" or (options.placement == "auto" and own is None):
        return replace(own if own and own.is_global else GLOBE, longitude=options.longitude)
    if options.placement == "auto" and own and heightmap.is_located:
        return replace(own, longitude=options.longitude or own.longitude) if own.wraps else own
    is_sized = own is not None and not own.wraps
    aspect = own.ground_width / own.height if own and is_sized else heightmap.aspect
    width = math.degrees(options.width / recipe.body.radius_km)
    width = width or (own.ground_width if own and is_sized else USUAL_WIDTH)
    longer = max(1.0, 1 / aspect)
    width = min(max(width * longer, NARROWEST), WIDEST) / longer
    return Extent(options.latitude, options.longitude, width, width / aspect, is_plane=True)


def describe_heightmap(heightmap: HeightMap, recipe: Recipe) -> Description:
    extent, is_automatic = extent_of(heightmap, recipe), recipe.heightmap.placement == "auto"
    facts, warnings = list(heightmap.reading.facts), list(heightmap.reading.warnings)
    if not heightmap.is_mask:
        facts.append(f"Heights from {heightmap.extremes[0]:,.0f} to {heightmap.extremes[1]:,.0f} m")
        if recipe.liquid.enabled and extent.is_global:
            warnings += _sea_warnings(heightmap, recipe)
    if extent.is_global:
        facts.append(f"The whole globe, centred on {_angle(extent.longitude, 'EW')}")
    else:
        width = math.radians(extent.ground_width) * recipe.body.radius_km
        middle = f"{_angle(extent.latitude, 'NS')}, {_angle(extent.longitude, 'EW')}"
        facts.append(f"A region {width:,.0f} km wide at {middle}, {REGION}")
    is_stretched = abs(heightmap.aspect / 2 - 1) > ASPECT_TOLERANCE
    if is_automatic and heightmap.extent is None and is_stretched:
        warnings.append(
            f"its shape is {heightmap.aspect:.3g}:1, not 2:1, and it is stretched over the globe; "
            "set heightmap.placement to region to keep its shape, or to globe to accept that"
        )
    if is_automatic and heightmap.extent and not heightmap.is_located:
        warnings.append(
            "its projection is not one that can be placed; set heightmap.placement to region, "
            "and give heightmap.latitude and heightmap.longitude"
        )
    added = [key for key in ADDED_RELIEF if recipe.value(key)]
    if added and heightmap.extent and extent.is_global:  # a survey has its own
        warnings.append(f"made-up landforms are added to it; for none, set {', '.join(added)} to 0")
    if extent.is_plane and max(extent.width, extent.height) > WIDEST - 1e-6:
        warnings.append("a region reaches at most half way round the globe; see heightmap.width")
    return Description(tuple(facts), tuple(warnings))


def _sea_warnings(heightmap: HeightMap, recipe: Recipe) -> list[str]:
    if recipe.heightmap.sea_level or recipe.world.lowest or recipe.world.highest:
        return []
    metres = heightmap.thinned.metres()
    areas = np.sin((np.arange(len(metres)) + 0.5) * np.pi / len(metres))
    land = float(np.average((metres > 0).mean(axis=1), weights=areas))
    if land < SCARCE_LAND:
        return [f"only {land:.0%} of it is above the sea; lower heightmap.sea_level for more land"]
    if metres.min() > 0 and np.mean(metres == metres.min()) > FLAT_SHARE:
        flat = math.ceil(metres.min())
        return [f"much of it is flat and dry; if that is sea, set heightmap.sea_level to {flat}"]
    return []


def _angle(degrees: float, sides: str) -> str:
    degrees = 180 - (180 - round(degrees, 2)) % 360
    return f"{abs(degrees):.5g}°{sides[degrees < 0]}"
