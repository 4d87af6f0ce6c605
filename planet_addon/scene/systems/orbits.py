"""Kepler orbits, solved afresh at each frame by drivers.

    orbit       an empty at the focus, turned into the orbit's plane; it holds the elements
      path      the ellipse, for the viewport
      carrier   an empty that goes round without turning
        body    whose own place, rotation and spin stay the artist's

The two stars of a binary have a path and a carrier each, on one orbit.
"""

import math
from dataclasses import replace
from typing import Any

import bpy
import numpy as np
from mathutils import Matrix

from ...core import InputError
from ...core.systems.orbits import Elements, period_at
from .. import drivers, moons, steadying
from ..extents import extent_of
from ..fcurves import keyed_curves
from ..settings import is_planet
from .kepler import read_anomaly, solve_anomaly
from .rigging import (
    STRETCH,
    children_in,
    drive,
    fix_in_place,
    new_object,
    read,
    retarget,
    role_of,
    write_controls,
)

LOCK = "Tidal Lock"
SHARE = "share"
"""On a carrier and its path: their ellipse's size beside the orbit's. Below 0 it lies opposite."""
PATH_POINTS = 192
USUAL_PERIOD = 240.0
"""Frames, at three times the radius of what is orbited."""


def orbit_of(body: Any) -> Any:
    carrier = body.parent
    return carrier.parent if role_of(carrier) == "carrier" else None


def primary_of(follower: Any) -> Any:
    """What an orbit or a belt goes round. A binary's own orbit has none."""
    return next((c.target for c in follower.constraints if c.type == "COPY_LOCATION"), None)


def followers_of(primary: Any) -> list[Any]:
    """The orbits and belts round it."""
    ours = (obj for obj in bpy.data.objects if role_of(obj) in ("orbit", "belt"))
    return [obj for obj in ours if primary_of(obj) == primary]


def riders_of(carrier: Any) -> list[Any]:
    """The bodies on it, oldest first. The artist may have parented other things there."""
    bodies = (obj for obj in carrier.children if is_planet(obj) or role_of(obj) == "star")
    return sorted((obj for obj in bodies if LOCK in obj.constraints), key=lambda o: o.session_uid)


def radius_of(body: Any) -> float:
    """In the units of the orbits round it."""
    if is_planet(body):
        return body.planet.body.radius
    if role_of(body) == "star":
        return body["radius"] * max(map(abs, body.scale))
    return body["distance"]


def reach_of(body: Any, without: Any = None) -> float:
    """How far its ring, its moons and its belts go. One orbit may be left out."""
    reaches = [_own_reach(body)]
    reaches += [moon.location.length for old in moons.orbits_of(body) for moon in old.children]
    for each in followers_of(body):
        if role_of(each) == "belt":
            reaches.append(_belt_reach(each))
        elif each != without:
            riders = (obj for carrier in children_in(each, "carrier") for obj in riders_of(carrier))
            farthest = each["distance"] * (1 + each["eccentricity"])
            reaches.append(farthest + max(map(reach_of, riders), default=0.0))
    return max(reaches)


def _own_reach(body: Any) -> float:
    return radius_of(body) * (max(extent_of(body)) if is_planet(body) else 1.5)


def _belt_reach(belt: Any) -> float:
    return belt["distance"] * (1 + belt["width"] / 2)


def usual_period(primary: Any, distance: float) -> float:
    """In step with what already goes round it, or with a binary's own orbit."""
    if known := [primary] if role_of(primary) == "orbit" else followers_of(primary):
        return period_at(distance, known[0]["distance"], known[0]["period"])
    return period_at(distance, 3 * radius_of(primary), USUAL_PERIOD)


def outermost_centre(body: Any) -> Any:
    """The body, or for a star of a binary the orbit that it shares."""
    pair = orbit_of(body)
    return pair if pair and len(children_in(pair, "carrier")) == 2 else body


def centre_for(primary: Any, distance: float, body: Any = None) -> Any:
    """What is wider than a binary goes round both of its stars, unless it is one of them."""
    pair = outermost_centre(primary)
    is_outside = pair != primary and distance > pair["distance"]
    return pair if is_outside and not (body and orbit_of(body) == pair) else primary


def free_distance(body: Any, primary: Any) -> float:
    """As far as the body is now, or if that would touch the primary, beyond all that it has."""
    centre, scale = outermost_centre(primary), scale_of(primary)
    now = (body.matrix_world.translation - centre.matrix_world.translation).length / scale
    room = reach_of(body) * scale_of(body) / scale
    if now > _own_reach(centre) + room:
        return now
    return reach_of(centre, without=orbit_of(body)) + radius_of(primary) + 1.5 * room


def set_scale(body: Any, scale: Any) -> None:
    """With its delta, by which a star has its radius."""
    body.scale = [whole / delta for whole, delta in zip(scale, body.delta_scale, strict=True)]


def scale_of(primary: Any) -> float:
    """Scene units to one of the orbits round it."""
    frame = primary.parent if role_of(primary) == "star" else primary
    return max(map(abs, frame.matrix_world.to_scale())) if frame else 1.0


def passing_through(body: Any, primary: Any, orbit: Elements) -> Elements:
    """The orbit with the phase that puts the body on the side where it is now."""
    offset = body.matrix_world.translation - primary.matrix_world.translation
    if primary.parent:
        offset.rotate(primary.parent.matrix_world.to_quaternion().inverted())
    offset.rotate(Matrix.Rotation(-primary.delta_rotation_euler.x, 3, "X"))
    return replace(orbit, phase=math.degrees(math.atan2(offset.y, offset.x)) % 360)


def check_may_orbit(body: Any, primary: Any) -> None:
    """Refuse whatever would undo the artist's work or make a loop."""
    if not body.is_editable or body.override_library:
        raise InputError(f"{body.name} is linked from another file; make it local to move it")
    if depends_on(primary, body):
        raise InputError(f"{body.name} cannot go round {primary.name}, which moves with it")
    if body.parent and not (role_of(body.parent) or moons.has_plain_orbit(body)):
        raise InputError(f"{body.name} has a parent, {body.parent.name}; clear that first")
    driven = body.animation_data.drivers if body.animation_data else ()
    if any(curve.data_path == "location" for curve in (*driven, *keyed_curves(body))):
        raise InputError(f"{body.name}'s location is animated; clear that first")


def depends_on(obj: Any, body: Any) -> bool:
    """Whether `obj` is the body or moves with it."""
    if obj is None or obj == body:
        return obj is not None
    is_follower = role_of(obj) == "orbit" or obj.get(moons.ORBIT)
    return depends_on(obj.parent, body) or bool(is_follower and depends_on(primary_of(obj), body))


def put_in_orbit(body: Any, primary: Any, elements: Elements) -> Any:
    """Returns the orbit. An orbit that the body had before is left for `upkeep` to clear away."""
    orbit = _new_orbit(body, elements)
    follow(orbit, primary)
    _board(body, orbit, 1.0)
    return orbit


def make_binary(first: Any, second: Any, elements: Elements) -> Any:
    """Two stars go round their centre of mass, which takes the first one's place."""
    orbit = _new_orbit(first, elements)
    orbit.name, orbit.parent, orbit.location = "Binary Orbit", first.parent, first.location
    orbit.matrix_parent_inverse = first.matrix_parent_inverse
    orbit.lock_location = (False,) * 3
    # On the main sequence, mass goes roughly as radius.
    share = radius_of(first) / (radius_of(first) + radius_of(second))
    _board(first, orbit, share - 1.0)
    _board(second, orbit, share)
    return orbit


def leave_orbit(body: Any) -> None:
    """It stays where it is now, with its moons."""
    old, pose = body.parent, body.matrix_world.copy()
    _unlock(body)
    body.parent = None
    body.location = pose.translation
    set_scale(body, pose.to_scale())
    _bring_followers(body)
    _clear_plain_orbit(old)


def follow(follower: Any, primary: Any) -> None:
    """Centre an orbit or a belt on a body, in the plane of its equator.

    The body cannot be the parent, since its spin would swing the orbit round.
    """
    follower.parent = primary.parent
    for kind in ("COPY_LOCATION", *["COPY_SCALE"] * is_planet(primary)):
        follower.constraints.new(kind).target = primary
    follower.rotation_mode = "QUATERNION"
    for index, part in enumerate(("cos", "sin")) if is_planet(primary) else ():
        driver = follower.driver_add("delta_rotation_quaternion", index).driver
        drivers.drive(driver, f"{part}(tilt / 2)", primary, {"tilt": "delta_rotation_euler[0]"})


def give_own_orbit(copy: Any) -> None:
    """For a duplicate that shares its original's carrier."""
    carrier, orbit = copy.parent, orbit_of(copy)
    paths = [each for each in children_in(orbit, "path") if each[SHARE] == carrier[SHARE]]
    twins = {each: each.copy() for each in (orbit, carrier, *paths)}
    for twin in twins.values():
        twin.name = f"{copy.name} {role_of(twin).title()}"
        twin.parent = twins.get(twin.parent, twin.parent)
        retarget(twin, twins)
        for collection in copy.users_collection:
            collection.objects.link(twin)
    solve_anomaly(twins[orbit])
    copy.parent, copy.constraints[LOCK].target = twins[carrier], twins[orbit]
    retarget(copy, twins)


def _new_orbit(body: Any, elements: Elements) -> Any:
    orbit = new_object(f"{body.name} Orbit", "orbit", None, body.users_collection)
    orbit.empty_display_size, orbit.rotation_mode = 0.01 * elements.distance, "QUATERNION"
    fix_in_place(orbit)
    write_controls(orbit, elements)
    orbit[STRETCH] = 1.0

    # The quaternion of a turn by the node about Z, the inclination about X, and periapsis about Z.
    parts = (
        "cos({}) * cos({} + {})",
        "sin({}) * cos({} - {})",
        "sin({}) * sin({} - {})",
        "cos({}) * sin({} + {})",
    )
    for index, part in enumerate(parts):
        expression = part.format(*(f"radians({name}) / 2" for name in "inw"))
        angles = {"i": "inclination", "n": "node", "w": "periapsis"}
        drive(orbit, "rotation_quaternion", expression, orbit, index, **angles)
    solve_anomaly(orbit)
    return orbit


def _board(body: Any, orbit: Any, share: float) -> None:
    collections, old = body.users_collection, body.parent
    carrier = new_object(f"{body.name} Carrier", "carrier", None, collections, orbit)
    path = new_object(f"{body.name} Path", "path", _circle(), collections, orbit)
    carrier.empty_display_size = 0.2 * radius_of(body)
    path.hide_select = path.hide_render = True
    shape = {"a": "distance", "e": "eccentricity", "k": STRETCH}
    major, minor = "s * k * a", "s * k * a * sqrt(1 - e * e)"
    for obj, channel, index, expression in (
        (carrier, "location", 0, f"{major} * (cos(E) - e)"),
        (carrier, "location", 1, f"{minor} * sin(E)"),
        (path, "location", 0, f"-{major} * e"),
        (path, "scale", 0, major),
        (path, "scale", 1, minor),
    ):
        obj[SHARE] = share
        fix_in_place(obj)
        driver = drive(obj, channel, expression, orbit, index, **shape)
        if obj == carrier:
            read_anomaly(driver, orbit)
        read(driver, expression, obj, s=SHARE)

    _unlock(body)
    steadying.let_go(body)
    body.parent, body.location = carrier, (0.0, 0.0, 0.0)
    body.matrix_parent_inverse = Matrix()
    lock = body.constraints.new("LOCKED_TRACK")
    lock.name, lock.target, lock.track_axis, lock.lock_axis = LOCK, orbit, "TRACK_X", "LOCK_Z"
    drive(lock, "influence", "locked", orbit, locked="locked")
    _bring_followers(body)
    _clear_plain_orbit(old)


def _unlock(body: Any) -> None:
    if lock := body.constraints.get(LOCK):
        lock.driver_remove("influence")
        body.constraints.remove(lock)


def _bring_followers(body: Any) -> None:
    for follower in followers_of(body):
        follower.parent = body.parent


def _clear_plain_orbit(old: Any) -> None:
    """The turning empty of `moons.py`, once its moon has left."""
    if old and old.get(moons.ORBIT) and not old.children:
        bpy.data.objects.remove(old)


def _circle() -> Any:
    """Edges alone, which no engine renders."""
    mesh: Any = bpy.data.meshes.new("Orbit Path")
    steps = np.arange(PATH_POINTS)
    angles = steps * (math.tau / PATH_POINTS)
    points = np.stack([np.cos(angles), np.sin(angles), 0 * angles], axis=1)
    mesh.from_pydata(points.tolist(), np.stack([steps, np.roll(steps, 1)], axis=1).tolist(), [])
    return mesh
