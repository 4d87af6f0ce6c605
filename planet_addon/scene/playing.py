"""Playing the keyed controls that a shader can do, with drivers that need no add-on.

A driver reads the control itself. Without the add-on that is missing, and it reads a copy instead,
which saving fills in for every frame.
"""

import json
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ..core.recipe.keying import keyed_parameter
from . import drivers
from .checksums import checksum
from .fcurves import follow_frames
from .keyframes import PREFIX, shaded_keys, values_over
from .materials import WRITTEN
from .node_values import AURORA_RADIANCE
from .parts import FAMILY
from .shaders.air import AIR_NODE
from .shaders.aurora import AURORA_NODE
from .shaders.keyed import keyed_tint
from .shaders.sources import map_nodes
from .shaders.surface import SURFACE_NODE
from .splices import Splice, is_spliced, splicing
from .workings import drop_workings, new_workings, path_to

PURPOSE = "keyframes"
MISSING = -1e9
AIR_INPUTS = {
    **{name: name.title() for name in ("thickness", "density", "color", "fill", "haze", "layers")},
    **{name: name.title() for name in ("smog", "detached", "moonlight")},
    "haze_color": "Haze Color",
    "airglow": "Airglow Strength",
}
TINTED_MAPS = ("albedo", "emission", "clouds_rgba", "ring")
AIR_COLORS = {"atmosphere.color": "Color", "atmosphere.haze_color": "Haze Color"}
GRADE = {"grade.hue": "Hue", "grade.saturation": "Saturation"}


class Feed(NamedTuple):
    node: str
    input: str
    expression: str
    """With a {} for each key."""
    keys: tuple[str, ...]


def play_keys(obj: Any, material: Any) -> None:
    """Bring the material's drivers in step with the controls that are animated."""
    keys = shaded_keys(obj)
    feeds = list(_feeds(obj, material, keys)) if keys else []
    stamp = checksum(repr([obj.get(FAMILY), keys, feeds]).encode()) if keys else ""
    if is_spliced(material, PURPOSE, stamp):
        return
    with splicing(material, PURPOSE, stamp) as splice:
        for feed in (*_tints(splice, keys), *feeds):
            _drive(splice, obj, feed)


def copy_keys(obj: Any, scene: Any) -> None:
    """For saving."""
    keys = shaded_keys(obj)
    if not keys:
        drop_workings(obj)
        return
    copies, action = new_workings(obj), obj.animation_data.action
    ends = scene.frame_start, scene.frame_end, *(action.frame_range if action else ())
    frames = range(int(min(ends)), int(max(ends)) + 2)
    read = {*keys, *AIR_COLORS, *GRADE, "liquid.glow", "lights.brightness"}
    for key, values in values_over(obj, scene, sorted(read), frames).items():
        copies[key] = values[0].tolist()
        for index in range(values.shape[1]) if key in keys else ():
            follow_frames(copies.driver_add(f'["{key}"]', index), frames[0], values[:, index])


def _feeds(obj: Any, material: Any, keys: Sequence[str]) -> Iterator[Feed]:
    settings, is_gas = obj.planet, obj.planet.kind == "gas"
    written = json.loads(material.get(WRITTEN, "{}"))
    feeds = [Feed(AIR_NODE, to, "{}", (f"atmosphere.{name}",)) for name, to in AIR_INPUTS.items()]
    feeds.append(Feed(AURORA_NODE, "Strength", f"{{}} * {AURORA_RADIANCE}", ("aurora.strength",)))
    if is_gas:
        feeds.append(Feed(SURFACE_NODE, "Limb Darkening", "{}", ("bands.limb_darkening",)))
        feeds.append(Feed(SURFACE_NODE, "Glow", "{}", ("bands.glow",)))
    else:
        # Below 1, a glow that is not keyed is in the map.
        glow = "{}" if "liquid.glow" in keys else "max({}, 1)"
        if written.get("", {}).get("has_lights"):
            feeds.append(
                Feed(SURFACE_NODE, "Glow", glow + " * {}", ("liquid.glow", "lights.brightness"))
            )
        else:
            feeds.append(Feed(SURFACE_NODE, "Glow", glow, ("liquid.glow",)))
        feeds.append(Feed(SURFACE_NODE, "Regolith", "{}", ("craters.regolith",)))
        feeds.append(Feed(SURFACE_NODE, "Wind", "{}", ("liquid.wind",)))
        if not settings.lights.enabled:
            feeds.append(Feed(SURFACE_NODE, "Night Only", "1 - {}", ("liquid.day_glow",)))
    for name, opacities in written.get(AIR_NODE, {}).items():
        if name.startswith("Zones"):
            parts = (f"1 - pow({max(1 - each, 1e-4):.5g}, {{}})" for each in opacities)
            feeds.append(Feed(AIR_NODE, name, ";".join(parts), ("ring.density",)))
    return (feed for feed in feeds if not set(feed.keys).isdisjoint(keys))


def _tints(splice: Splice, keys: Sequence[str]) -> Iterator[Feed]:
    """Adds the nodes, and gives what drives them."""
    graded = {key: name for key, name in GRADE.items() if key in keys}

    def tint(label: str, inputs: dict[str, str]) -> tuple[Any, list[Feed]]:
        node = keyed_tint(splice, gain=1.0, saturation=1.0, depth=1.0).named(f"Keyed {label}")
        return node, [Feed(node.node.name, to, "{}", (key,)) for key, to in inputs.items()]

    for name in map_nodes(splice.tree).keys() & TINTED_MAPS:
        own = {"clouds_rgba": {"clouds.color": "Gain"}, "ring": {"ring.density": "Depth"}}
        if inputs := graded | {k: v for k, v in own.get(name, {}).items() if k in keys}:
            node, feeds = tint(name.title(), inputs)
            splice.after_map(name, node, is_last=True)
            yield from feeds
    air = splice.tree.nodes.get(AIR_NODE)
    for key, name in AIR_COLORS.items() if graded and air else ():
        if not air.inputs[name].is_linked:
            node, feeds = tint(f"Air {name}", GRADE | {key: "Color"})
            splice.feed(air.inputs[name], node["Color"])
            yield from feeds


def _drive(splice: Splice, obj: Any, feed: Feed) -> None:
    parameter = keyed_parameter(feed.keys[0])
    is_color = parameter is not None and parameter.kind == "color"
    expressions = feed.expression.split(";") * (3 if is_color else 1)
    for index, expression in enumerate(expressions):
        curve = splice.driver(feed.node, feed.input, index if len(expressions) > 1 else -1)
        if curve is None:
            continue
        paths, terms = {}, []
        for letter, key in zip("ab", feed.keys, strict=False):
            paths[letter] = PREFIX + key + f"[{index}]" * is_color
            paths[f"{letter}_copy"] = f"{path_to(key)}[{index * is_color}]"
            terms.append(f"({letter} if {letter} > {MISSING / 10:g} else {letter}_copy)")
        drivers.drive(curve.driver, expression.format(*terms), obj, paths)
        for variable in curve.driver.variables:
            variable.targets[0].fallback_value = MISSING * (len(variable.name) == 1)
