"""Drivers that tie a planet to the sun lamp and the timeline.

They use only Blender's simple expressions, which run with neither the add-on nor auto-run scripts.
"""

from typing import Any

from .shaders.space import SUN_NODE

TURNING = "_planet_turning"
"""On an object whose Z rotation we drive: the angle that it had before."""


def brightest_lamp(scene: Any) -> Any:
    """The strongest sun, or failing that the strongest lamp of any kind."""
    lamps = (obj for obj in scene.objects if obj.type == "LIGHT" and not obj.hide_render)
    return max(lamps, key=lambda obj: (obj.data.type == "SUN", obj.data.energy), default=None)


def followed_lamp(material: Any) -> Any:
    variables = _sun_variables(material)
    return variables[0].targets[0].id if variables else None


def follow_lamp(material: Any, lamp: Any) -> bool:
    """Whether that changed anything. With no lamp, it keeps the light that it last saw."""
    node = material.node_tree.nodes.get(SUN_NODE)
    if node is None or followed_lamp(material) == lamp:
        return False
    feeds = [("Power", -1, "data.energy"), ("Is Local", -1, "data.type")]
    for i in range(3):
        feeds += [("Axis", i, f"matrix_world[2][{i}]"), ("Location", i, f"matrix_world[3][{i}]")]
        feeds.append(("Color", i, f"data.color[{i}]"))
    for name, index, path in feeds:
        socket = node.inputs[name]
        socket.driver_remove("default_value", index)
        if lamp is None:
            continue
        driver = socket.driver_add("default_value", index).driver
        variable = driver.variables.new()
        variable.name = "lamp"
        variable.targets[0].id = lamp
        variable.targets[0].data_path = path
        driver.expression = "lamp != 1" if path == "data.type" else "lamp"  # 1 is SUN
    return True


def follow_film(socket: Any) -> None:
    """Make the socket 1 while the scene being rendered has a transparent background."""
    driver = socket.driver_add("default_value").driver
    driver.type = "AVERAGE"
    variable = driver.variables.new()
    variable.type = "CONTEXT_PROP"
    variable.targets[0].context_property = "ACTIVE_SCENE"
    variable.targets[0].data_path = "render.film_transparent"


def run_clock(socket: Any, loop: int) -> None:
    """Make the socket count loops of so many frames; 0 stops it."""
    socket.driver_remove("default_value")
    socket.default_value = 0.0
    if loop:
        socket.driver_add("default_value").driver.expression = f"(frame - 1) / {loop}"


def turn(obj: Any, turns_per_frame: float) -> None:
    """Turn the object about its Z axis from frame 1; 0 gives the channel back to the artist."""
    state = obj.get(TURNING)
    if (state["rate"] if state else 0.0) == turns_per_frame:
        return
    start = state["start"] if state else obj.rotation_euler.z
    if turns_per_frame:
        driver = obj.driver_add("rotation_euler", 2).driver
        driver.expression = f"{start:.9f} + 2 * pi * (frame - 1) * {turns_per_frame:.14f}"
        obj[TURNING] = {"start": start, "rate": turns_per_frame}
    else:
        obj.driver_remove("rotation_euler", 2)
        obj.rotation_euler.z = start
        del obj[TURNING]


def _sun_variables(material: Any) -> list[Any]:
    animation = material.node_tree.animation_data
    curves = animation.drivers if animation else ()
    return [v for curve in curves if SUN_NODE in curve.data_path for v in curve.driver.variables]
