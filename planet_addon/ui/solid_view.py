"""Setting Solid shading to show what the planets have."""

from typing import Any


def show_colors(context: Any, planet: Any) -> None:
    """Solid shading shows a material's one flat colour until it is told to show attributes."""
    for area in context.screen.areas if context.screen else ():
        if area.type == "VIEW_3D":
            space = area.spaces.active
            if space.shading.color_type == "MATERIAL":
                space.shading.color_type = "VERTEX"
            for obj in (planet, *planet.children) if space.local_view else ():
                obj.local_view_set(space, True)
