"""The Planet tab of the sidebar, and the entry under Add > Mesh."""

import bpy

from . import main
from .backdrop import BACKDROP_PANELS
from .directing import DIRECTING_PANELS, PLANET_UL_features
from .export import EXPORT_PANELS
from .giant import GIANT_PANELS
from .mesh import MESH_PANELS
from .rocky import ROCKY_PANELS
from .sky import SKY_PANELS
from .studio import PLANET_PT_studio
from .systems import SYSTEM_PANELS
from .travelling import PLANET_MT_sights

PANELS = (
    main.PLANET_PT_add,
    main.PLANET_PT_planet,
    PLANET_PT_studio,
    # What can be done with a planet comes before its many parameters.
    *DIRECTING_PANELS,
    *BACKDROP_PANELS,
    *EXPORT_PANELS,
    *ROCKY_PANELS,
    *GIANT_PANELS,
    *SKY_PANELS,
    *MESH_PANELS,
    *SYSTEM_PANELS,
)
CLASSES = (
    main.PLANET_MT_recipes,
    main.PLANET_MT_add,
    PLANET_MT_sights,
    main.PLANET_PT_locks,
    PLANET_UL_features,
    *PANELS,
)


def register() -> None:
    for each in CLASSES:
        bpy.utils.register_class(each)
    bpy.types.VIEW3D_MT_mesh_add.append(main.draw_add_entry)


def unregister() -> None:
    bpy.types.VIEW3D_MT_mesh_add.remove(main.draw_add_entry)
    for each in reversed(CLASSES):
        bpy.utils.unregister_class(each)
