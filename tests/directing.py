"""Placing features, drawing sketches, and looking at places, by plain spherical trigonometry."""

import numpy as np

from planet_addon.core import Recipe, build
from planet_addon.core.numerics.sphere import even_directions
from planet_addon.core.steering.guide import Guide

GLOBE = even_directions(12_000).T.astype(np.float64)
SPACING = 0.004


def feature(kind, latitude, longitude, size, **more):
    return {"kind": kind, "latitude": latitude, "longitude": longitude, "size": size, **more}


def planet_of(preset, *features, guides=None, **values):
    named = {f"guides.{name}": "picture" for name in guides or ()}
    recipe = Recipe.preset(preset).with_values({"features": features, **named, **values})
    return build(recipe, {f"guides.{name}": guide for name, guide in (guides or {}).items()})


def toward(latitude, longitude):
    north, east = np.broadcast_arrays(np.radians(latitude), np.radians(longitude))
    return np.stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)], -1)


def place_of(point):
    return float(np.degrees(np.arcsin(point[2]))), float(np.degrees(np.arctan2(*point[1::-1])))


def travel(latitude, longitude, km, bearing, radius_km=6371):
    """(n, 3) places so far from there, on bearings in degrees clockwise from north."""
    angle, bearing = np.broadcast_arrays(np.atleast_1d(km) / radius_km, np.radians(bearing))
    north, east = toward(latitude + 90, longitude), toward(0, longitude + 90)
    along = np.cos(bearing)[:, None] * north + np.sin(bearing)[:, None] * east
    return np.cos(angle)[:, None] * toward(latitude, longitude) + np.sin(angle)[:, None] * along


def disc(latitude, longitude, km, radius_km=6371):
    rank = np.arange(300)
    return travel(latitude, longitude, km * np.sqrt(rank / 300), rank * 137.508, radius_km)


def km_from(latitude, longitude, points, radius_km=6371):
    return radius_km * np.arccos(np.clip(points @ toward(latitude, longitude), -1, 1))


def remotest(is_wanted, most_latitude=50):
    """The place of `GLOBE` that is wanted, and farthest from any that is not."""
    among = GLOBE[is_wanted & (np.abs(GLOBE[:, 2]) < np.sin(np.radians(most_latitude)))][::3]
    return place_of(among[(among @ GLOBE[~is_wanted][::3].T).max(axis=1).argmin()])


def texel_places(rows):
    across = np.arange(2 * rows) + 0.5
    return toward(90 - across[:rows, None] * 180 / rows, across * 180 / rows - 180)


def is_drawn_land(points):
    x, y, z = np.moveaxis(points, -1, 0)
    return np.sin(3 * x + 1) * np.cos(4 * y) + 0.7 * np.sin(5 * z + 2 * x) > 0.35


def dab(latitude, longitude, km, grey):
    """One round stroke, with the rest of the globe left alone."""
    return Guide.of(grey, km_from(latitude, longitude, texel_places(128)) < km)
