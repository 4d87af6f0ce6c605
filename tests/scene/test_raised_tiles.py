"""Raised tiles, measured on the mesh that Blender's modifier really makes."""

import bpy  # isort: skip - bmesh exists only once this is imported
import bmesh
import numpy as np
import pytest
from blender_helpers import activate, orphans

from planet_addon.ui import live

FEW = {"world.cells": 384, "body.radius": 2.0}


def evaluated(planet):
    mesh = bmesh.new()
    mesh.from_object(planet, bpy.context.evaluated_depsgraph_get())
    return mesh


def test_each_cell_becomes_a_level_tile_on_a_closed_globe(make_planet):
    planet = make_planet("tiles", **FEW)
    mesh = evaluated(planet)
    assert len(planet.data.polygons) == 384
    assert len(mesh.faces) == 384 + len(planet.data.loops)
    assert all(edge.is_contiguous for edge in mesh.edges)
    assert mesh.calc_volume(signed=True) == pytest.approx(4 / 3 * np.pi * 2**3, rel=0.1)

    tops = list(mesh.faces)[:384]
    assert min(top.normal.dot(top.calc_center_median().normalized()) for top in tops) > 0.995
    heights = np.array([top.calc_center_median().length / 2 for top in tops])
    water, height = (mesh.loops.layers.float[name] for name in ("water", "height"))
    is_dry = np.array([top.loops[0][water] < 0.5 for top in tops])
    is_sea = ~is_dry & np.array([top.loops[0][height] < -500 for top in tops])
    assert heights[is_sea].max() <= 1
    assert 1.01 < heights[is_dry].min() < heights.max() <= 1 + planet.planet.terrain.amplitude


def test_the_modifier_follows_the_recipe_and_goes_before_the_artists(make_planet):
    planet = make_planet("tiles", **FEW, **{"mesh.bevel": 0})
    planet.modifiers.new("Mine", "TRIANGULATE")
    for bevel in (0.5, 0.2):
        planet.planet.mesh.bevel = bevel
        live.settle()
        assert planet.modifiers.keys() == ["Planet Tiles", "Mine"]
    activate(planet)
    bpy.ops.planet.apply_preset(preset="jovian")
    assert planet.modifiers.keys() == ["Mine"]
    assert "Planet Tiles" not in bpy.data.node_groups
    assert not orphans()
