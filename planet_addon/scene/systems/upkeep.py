"""Keeps stars and orbits whole as bodies are duplicated and deleted."""

from typing import Any

import bpy

from ..workings import drop_workings
from .kepler import is_solved, solve_anomaly
from .orbits import followers_of, give_own_orbit, riders_of
from .rigging import ROLE, children_in, role_of
from .stars import PARTS, TOKEN, complete_copy, equip


def mend_systems(scene: Any) -> None:
    ours = [
        obj for obj in scene.objects if ROLE in obj and not (obj.library or obj.override_library)
    ]
    by_role: dict[str, list[Any]] = {}
    for obj in sorted(ours, key=lambda obj: obj.session_uid):
        by_role.setdefault(role_of(obj), []).append(obj)

    originals: dict[str, Any] = {}
    for star in by_role.get("star", ()):
        if (original := originals.setdefault(star.get(TOKEN, ""), star)) != star:
            complete_copy(star, original)
        elif not any(children_in(star, role) for role in PARTS):
            equip(star)
    for carrier in by_role.get("carrier", ()):
        for copy in riders_of(carrier)[1:] if role_of(carrier.parent) == "orbit" else ():
            give_own_orbit(copy)

    for part in (obj for role in (*PARTS, "path") for obj in by_role.get(role, ())):
        if part.parent is None and part.get(TOKEN) not in originals:
            _let_go(part)
    for orbit in reversed(by_role.get("orbit", ())):  # moons before their planets
        if _is_vacant(orbit):
            drop_workings(orbit)
            bpy.data.batch_remove([*orbit.children, orbit])
        elif not is_solved(orbit):
            solve_anomaly(orbit)


def _let_go(part: Any) -> None:
    """Of a deleted star or orbit. One that the artist has built on stays, as an ordinary object."""
    if part.children or part.modifiers or _is_keyed(part):
        part.hide_select = False
        del part[ROLE]
    else:
        bpy.data.objects.remove(part)


def _is_vacant(orbit: Any) -> bool:
    """Whether nothing rides on it, follows it or has been keyframed on it."""
    own = [*children_in(orbit, "carrier"), *children_in(orbit, "path")]
    if len(own) < len(orbit.children) or any(each.children for each in own):
        return False
    if any(map(_is_keyed, (orbit, *own))) or followers_of(orbit):
        return False
    # The artist's constraints and drivers may still point at it.
    users = set().union(*bpy.data.user_map(subset=[orbit, *own], value_types={"OBJECT"}).values())
    return users <= {orbit, *own}


def _is_keyed(obj: Any) -> bool:
    return bool(obj.animation_data and obj.animation_data.action)
