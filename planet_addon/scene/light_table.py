"""Tells planets about the lamps of whichever scene renders them.

Each view layer holds a row of numbers for each planet, which drivers keep in step with the lamps.
A material's drivers read its row from the view layer being rendered. So it names no lamp, and is
right when it is linked, appended, instanced or shared.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import bpy
from mathutils import Vector

from . import drivers
from .checksums import checksum
from .drivers import SKY_ROW, TABLE
from .lamps import EVENNESS, REACH, Lamp, Placed, lamps_on, rendered_objects, world_radiance
from .materials import LIGHT_ROW, ROLE, read_light_row
from .parts import FAMILY, PART, parts_of
from .shaders.lighting import DIM_WORLD, Bodies, Setting

MADE_FROM = "made_from"

TEXTURED_WORLD = 0.03
"""A guess at its radiance."""
MOST_LAMPS_IN_PREVIEW = 3
"""More could be taken for a bright world."""


class Cell(NamedTuple):
    """A simple expression, of variables that are each a path from one object."""

    expression: str
    obj: Any
    paths: dict[str, str]
    toward: Any = None
    """An object whose distance from the first is the variable `away`."""


Row = list[Cell | float]


def light_planets(scene: Any) -> None:
    """Bring the scene's rows up to date. A scene without planets is left as it is."""
    has_planets = any(obj.get(FAMILY) for obj in bpy.data.objects)
    for layer in () if scene.library else scene.view_layers:
        if rows := dict(_rows(scene, layer) if has_planets else ()):
            _write(scene, layer, rows)
        elif TABLE in layer:
            _remove_drivers(scene, _path(layer))
            del layer[TABLE]


def let_go_of_lamps(scene: Any) -> None:
    if scene.library:
        return
    _remove_drivers(scene, "view_layers")
    for layer in (layer for layer in scene.view_layers if TABLE in layer):
        layer[TABLE][MADE_FROM] = ""
    for material in (material for obj in scene.objects for material in _materials(obj)):
        if not material.library:
            drivers.follow_lamp(material, None)


def _materials(obj: Any) -> Iterator[Any]:
    slots = obj.material_slots if FAMILY in obj else ()
    return (slot.material for slot in slots if slot.material and ROLE in slot.material)


def _rows(scene: Any, layer: Any) -> Iterator[tuple[str, Row]]:
    placed = list(rendered_objects(scene, layer))
    lamps = [each for each in placed if each.obj.type == "LIGHT"]
    shown = {each.obj for each in placed if FAMILY in each.obj}
    globes = [each for each in placed if FAMILY in each.obj and PART not in each.obj]
    # Those in no scene may be instanced by Geometry Nodes, and hidden ones may be animated.
    unseen = (
        obj
        for obj in bpy.data.objects
        if obj.get(FAMILY) and not obj.get(PART) and obj not in shown
    )
    others = [
        Placed(obj, obj.matrix_world, obj)
        for obj in unseen
        if scene in obj.users_scene or not obj.users_scene
    ]
    done, is_cycles = set(), scene.render.engine == "CYCLES"
    for globe in (*globes, *others):
        parts = parts_of(globe.obj)
        lit = lamps_on(lamps, globe, globe.matrix.translation, _radius(globe), is_cycles)
        bodies = _bodies(globe, globes)
        row = [*_stars(lit, globe), *bodies, *_setting(scene, lit, parts, shown, globe in globes)]
        for material in (material for part in parts.values() for material in _materials(part)):
            if not material.library:
                drivers.follow_lamp(material, lit[0].placed.obj if lit else None)
                if material.users == 1:
                    read_light_row(material, globe.obj[FAMILY])
            if (name := material.get(LIGHT_ROW)) and name not in done:
                done.add(name)
                yield name, row
    if done:
        eye = scene.camera.matrix_world.translation if scene.camera else Vector()
        yield SKY_ROW, _stars(lamps_on(lamps, None, eye, 0.0, is_cycles))


def _radius(globe: Placed) -> float:
    settings = getattr(globe.obj, "planet", None)
    return (settings.body.radius if settings else 1.0) * max(map(abs, globe.matrix.to_scale()))


def _column(placed: Placed, column: int) -> Row:
    """An instance's matrix is not a property, so it is followed only as the scene is edited."""
    if placed.is_instance:
        return list(placed.matrix.col[column][:3])
    return [Cell("x", placed.obj, {"x": f"matrix_world[{column}][{i}]"}) for i in range(3)]


def _stars(lamps: Sequence[Lamp], globe: Placed | None = None) -> Row:
    row: Row = []
    for placed, gain, _, is_evened in lamps[:2]:
        obj, light = placed.obj, placed.obj.data
        is_sun = light.type == "SUN"
        row += _column(placed, 2 if is_sun else 3)
        for i in range(3):
            paths = {"color": f"data.color[{i}]", "power": "data.energy", "hidden": "hide_render"}
            expression = f"color * power * (1 - hidden) * {gain:.6g}"
            if hasattr(light, "exposure"):
                paths |= {
                    "stops": "data.exposure",
                    "heat": f"data.temperature_color[{i}]",
                    "hot": "data.use_temperature",
                }
                expression += " * pow(2, stops) * (heat if hot else 1)"
            toward = None
            if is_evened and globe:
                value = 'data.node_tree.nodes["{}"].outputs[0].default_value'
                paths |= {"reach": value.format(REACH), "even": value.format(EVENNESS)}
                if placed.is_instance or globe.is_instance:
                    away = f"{(placed.matrix.translation - globe.matrix.translation).length:.3g}"
                else:
                    away, toward = "away", globe.obj
                expression += f" * pow({away} / max(reach, 1e-9), 2 * even)"
            row.append(Cell(expression, obj, paths, toward))
        size = {"SUN": "angle", "AREA": "size"}.get(light.type, "shadow_soft_size")
        row += [
            Cell("x" if size == "shadow_soft_size" else "x / 2", obj, {"x": f"data.{size}"}),
            float(not is_sun),
        ]
    return row + [0.0] * (16 - len(row))


def _bodies(globe: Placed, globes: Iterable[Placed]) -> Row:
    def apparent_size(other: Placed) -> float:
        distance = (other.matrix.translation - globe.matrix.translation).length
        return _radius(other) / distance if distance > _radius(other) else 0.0

    casting = [each for each in globes if each.obj.visible_shadow and apparent_size(each)]
    largest = sorted(casting, key=apparent_size)[-(len(Bodies._fields) // 2) :]
    row: Row = []
    for other in sorted(largest, key=lambda each: each.obj.name):
        row += [*_column(other, 3), _radius(other)]
    return row + [0.0] * (2 * len(Bodies._fields) - len(row))


def _setting(
    scene: Any, lamps: Sequence[Lamp], parts: dict[str, Any], shown: set[Any], is_shown: bool
) -> Row:
    def is_ours(role: str) -> bool:
        return role in parts and any(LIGHT_ROW in each for each in _materials(parts[role]))

    world, is_cycles = world_radiance(scene.world), scene.render.engine == "CYCLES"
    is_dark = world is not None and world < DIM_WORLD and len(lamps) <= MOST_LAMPS_IN_PREVIEW
    other = 0.3 * sum(lamp.irradiance for lamp in lamps[2:])
    other += math.pi * (TEXTURED_WORLD if world is None else world)
    has_air = is_ours("atmosphere") and (parts["atmosphere"] in shown or not is_shown)
    setting = {
        "is_known": True,
        "other_light": float(f"{other:.2g}"),
        "may_preview": is_cycles or is_dark,
        "has_bounces": is_cycles and scene.cycles.max_bounces and scene.cycles.diffuse_bounces > 0,
        "no_haze": not (has_air and is_ours("surface")),
        "shell_veils": not is_ours("surface"),
    }
    return [float(setting[name]) for name in Setting._fields]


def _write(scene: Any, layer: Any, rows: dict[str, Row]) -> None:
    """Drivers are remade only if they differ, since that makes Blender sort out the whole scene."""
    cells = [(name, i, cell) for name, row in rows.items() for i, cell in enumerate(row)]
    driven = [(name, i, cell) for name, i, cell in cells if isinstance(cell, Cell)]
    described = [
        (name, i, expression, obj.session_uid, paths, toward and toward.session_uid)
        for name, i, (expression, obj, paths, toward) in driven
    ]
    made_from = checksum(repr([layer.name, list(rows), described]).encode())
    if layer.get(TABLE, {}).get(MADE_FROM) != made_from:
        path = _path(layer)
        _remove_drivers(scene, path)
        layer[TABLE] = {
            MADE_FROM: made_from,
            **{name: [0.0] * len(row) for name, row in rows.items()},
        }
        for name, i, cell in driven:
            _drive(scene.driver_add(f'{path}["{name}"]', i).driver, cell)
    for name, i, value in cells:
        if not isinstance(value, Cell) and layer[TABLE][name][i] != value:
            layer[TABLE][name][i] = value
            scene.update_tag()


def _drive(driver: Any, cell: Cell) -> None:
    if cell.toward:
        away = driver.variables.new()
        away.name, away.type = "away", "LOC_DIFF"
        away.targets[0].id, away.targets[1].id = cell.obj, cell.toward
    drivers.drive(driver, cell.expression, cell.obj, cell.paths)


def _path(layer: Any) -> str:
    return f'view_layers["{bpy.utils.escape_identifier(layer.name)}"]["{TABLE}"]'


def _remove_drivers(scene: Any, prefix: str) -> None:
    curves = scene.animation_data.drivers if scene.animation_data else []
    for curve in [c for c in curves if c.data_path.startswith(prefix) and TABLE in c.data_path]:
        curves.remove(curve)
