"""An atlas as a folder of pictures and GeoJSON files."""

import json
import math
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..core.engine.steps import Progress, Steps, span
from ..core.errors import InputError
from ..core.output.atlas import geography
from ..core.output.atlas.outlines import Polygon, off_the_border
from ..core.output.atlas.page import Page
from ..core.output.atlas.projections import PROJECTIONS
from ..core.output.atlas.themes import TITLES, survey_page, themes
from ..core.planet import Planet
from ..core.recipe import Recipe
from ..core.recipe.parameters import Section, choice, count, number
from .atomic import staging
from .images import write_image

ATLAS_STEMS = ("relief", *TITLES.values(), "land", "lakes", "coasts", "rivers", "cities")
WIDEST_OUTLINES = 2880
"""Samples round the equator: an eighth of a degree."""

Shape = tuple[str, Any, dict[str, Any]]
"""A geometry's type and coordinates, and its properties."""


@dataclass(frozen=True)
class Atlas(Section):
    projection: str = choice(
        "equal_earth",
        "Projection",
        "Equal Earth keeps areas, Mercator shapes; the other two show a hemisphere",
        {name: name.replace("_", " ").title() for name in PROJECTIONS},
    )
    width: int = count(2400, "Width", "Of each page, in pixels", (400, 6000))
    latitude: float = number(
        0.0,
        "Latitude",
        "In the middle of a hemisphere. Polar takes the nearer pole",
        (-90, 90),
        unit="deg",
    )
    longitude: float = number(
        0.0, "Longitude", "In the middle of the map", (-360, 360), (-180, 180), "deg"
    )


def check_atlas(recipe: Recipe) -> None:
    if recipe.kind == "gas":
        raise InputError("a gas giant has no ground for an atlas")


def write_atlas(planet: Planet, folder: Path, atlas: Atlas) -> Steps[None]:
    """Write every file, or nothing if the steps fail or are closed."""
    check_atlas(planet.recipe)
    centre = math.radians(atlas.latitude), math.radians(atlas.longitude)
    page, rivers = (
        Page(PROJECTIONS[atlas.projection](*centre), atlas.width),
        geography.rivers(planet),
    )
    name = f"{planet.recipe.origin.replace('_', ' ')} {planet.recipe.seed}"
    with staging(folder) as scratch:
        fields = yield from span(survey_page(planet, page), 0.0, 0.45)
        for done, (theme, colors, legend) in enumerate(themes(planet, page, fields, rivers)):
            yield Progress("Drawing", 0.45 + 0.03 * done)
            write_image(
                scratch / f"{theme}.png", page.finished(colors, f"{name} - {theme}", legend)
            )
        outlining = geography.shores(planet, min(atlas.width, WIDEST_OUTLINES))
        land, lakes = yield from span(outlining, 0.65, 0.93)
        cities = yield from span(_cities(planet), 0.93, 0.98)
        coasts = (line for each in land for ring in each for line in off_the_border(ring))
        layers: dict[str, Iterable[Shape]] = {
            "land": map(_polygon, land),
            "lakes": map(_polygon, lakes),
            "coasts": (("LineString", line.tolist(), {}) for line in coasts),
            "rivers": map(_river, rivers),
            "cities": cities,
        }
        for layer, shapes in layers.items():
            yield Progress("Writing", 0.99)
            _write_geojson(scratch / f"{layer}.geojson", shapes)


def _polygon(rings: Polygon) -> Shape:
    return "Polygon", [ring.tolist() for ring in rings], {}


def _river(river: geography.River) -> Shape:
    pieces = geography.cut_at_date_line(geography.in_degrees(river.points))
    flow = float(f"{river.flow[-1]:.3g}")
    return "MultiLineString", [piece.tolist() for piece in pieces], {"flow": flow}


def _cities(planet: Planet) -> Steps[list[Shape]]:
    """The artist's, and then the world's own."""
    placed, widths = geography.placed_cities(planet)
    grown, sizes = yield from geography.cities(planet)
    about: list[dict[str, Any]] = [{"placed": True, "width": width} for width in widths]
    about += [
        {"placed": False, "rank": rank, "size": round(size, 1)}
        for rank, size in enumerate(sizes.tolist(), 1)
    ]
    places = geography.in_degrees(np.hstack([placed, grown])).tolist()
    return [("Point", place, each) for place, each in zip(places, about, strict=True)]


def _write_geojson(path: Path, shapes: Iterable[Shape]) -> None:
    features = [
        {"type": "Feature", "geometry": {"type": kind, "coordinates": places}, "properties": about}
        for kind, places, about in shapes
    ]
    text = json.dumps({"type": "FeatureCollection", "features": features}, separators=(",", ":"))
    path.write_text(text + "\n", encoding="utf-8")
