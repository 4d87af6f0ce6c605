"""Auto quality's images, whose pixels stay in temporary files until the .blend is saved.

An undo step holds a copy of whatever is packed, but only the name of a file. A file is never
rewritten, so an image always says truly what it shows.
"""

import contextlib
import uuid
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import bpy

from ..core.engine.parallel import parallel_map
from ..files.images.working import SUFFIX, as_png
from .images import (
    BAKED_FROM,
    BLANK,
    CHECKSUM,
    MAP,
    blank_image,
    file_stamp,
    is_artists,
    is_color,
    is_in_working_file,
    pack_png,
    release,
)
from .materials import ROLE, own_material, solid_node
from .shaders.sources import SOLID, map_nodes

SHOWS = "_planet_shows"
"""On an image: the stem of the working file that its pixels came from, packed since or not."""

PAINTED = "_planet_painted"
"""On a map that was found to be the artist's."""

_latest: dict[int, tuple[Path, str]] = {}
"""By an image's session id: its working file, and that file's stamp."""


def map_slots(parts: Mapping[str, Any]) -> Iterator[tuple[str, str, Any]]:
    """Each map node of the parts' own materials, with the part's role and the map's name."""
    for role, part in parts.items():
        material = own_material(part) if role != "closeup" else None
        for name, node in map_nodes(material.node_tree).items() if material else ():
            yield role, name, node


def provide_images(parts: Mapping[str, Any], is_auto: bool) -> None:
    """Give each map node an image of its own. Only an operator or a property's callback may."""
    planet_name = parts["surface"].name
    for role in parts.keys() & {"surface", "ring"} if is_auto else ():
        if material := own_material(parts[role]):
            solid_node(material)
    for _, name, node in map_slots(parts):
        old = node.image
        if not is_auto:
            if name == SOLID and old and MAP in old:
                node.image = None
                release(old)
        elif old is None:
            node.image = blank_image(name, planet_name)
        elif MAP in old and (old.library or _is_shared(old)) and not is_artists(old):
            node.image = old.copy()


def painted_maps(parts: Mapping[str, Any]) -> list[str]:
    """Their names. Cheap enough for a panel, since it reads no pixels."""
    images = ((name, node.image) for _, name, node in map_slots(parts) if node.image)
    return [name for name, image in images if MAP in image and (image.is_dirty or PAINTED in image)]


def replace_painted(parts: Mapping[str, Any]) -> None:
    """Let maps that were painted on follow the recipe again. Each is kept, marked as theirs."""
    for _, name, node in map_slots(parts):
        if (old := node.image) and MAP in old and is_artists(old):
            node.image = None
            release(old)
        if name == SOLID:
            node.id_data.nodes.active = node


def new_file() -> Path:
    _folder().mkdir(parents=True, exist_ok=True)
    return _folder() / f"{uuid.uuid4().hex}{SUFFIX}"


def show_file(image: Any, path: Path) -> None:
    _latest[image.session_uid] = path, file_stamp(str(path))
    _point(image)


def adopt(image: Any) -> None:
    """Make a map that was baked as Final one of Auto's."""
    image[SHOWS] = shown_file(image) or uuid.uuid4().hex


def shown_file(image: Any) -> str:
    return image.get(SHOWS, "")


def is_automatic(image: Any) -> bool:
    return SHOWS in image or image.get(CHECKSUM) == BLANK


def restore_after_undo() -> None:
    """Undo may bring back an image as it was half way through sharpening, with its file gone."""
    for image in (each for each in bpy.data.images if each.session_uid in _latest):
        if image.is_dirty or shown_file(image) == _latest[image.session_uid][0].stem:
            continue
        if image.packed_file:
            del _latest[image.session_uid]
            image.reload()
        elif not is_artists(image):
            _point(image)


def pack_working_maps() -> None:
    """For saving, since the files last only as long as this Blender."""
    images = [each for each in bpy.data.images if each.get(MAP) and is_in_working_file(each)]
    ours = [image for image in images if not is_artists(image)]
    for image in set(images) - set(ours):
        image.pack()
    files = [(Path(image.filepath_raw), is_color(image[MAP])) for image in ours]
    unique = list(dict.fromkeys(files))
    pngs = dict(zip(unique, parallel_map(lambda file: as_png(*file), unique), strict=True))
    for image, file in zip(ours, files, strict=True):
        pack_png(image, pngs[file])


def remove_unused_files() -> None:
    """Call it only while none is being written."""
    alive = {image.session_uid for image in bpy.data.images}
    for uid in _latest.keys() - alive:
        del _latest[uid]
    used = {shown_file(image) for image in bpy.data.images} | {p.stem for p, _ in _latest.values()}
    for file in _folder().glob(f"*{SUFFIX}"):
        if file.stem not in used:
            with contextlib.suppress(OSError):
                file.unlink()


def _folder() -> Path:
    return Path(bpy.app.tempdir, "planet-maps")


def _point(image: Any) -> None:
    path, stamp = _latest[image.session_uid]
    if image.packed_file:
        image.unpack(method="REMOVE")
    image.filepath_raw = str(path)
    image.source = "FILE"
    image[SHOWS], image[CHECKSUM], image[BAKED_FROM] = path.stem, f"{path}|{stamp}", ""
    image.reload()


def _is_shared(image: Any) -> bool:
    """With a duplicate of the planet. The artist's own nodes may share it, and follow the edits."""
    if image.users - image.use_fake_user < 2:
        return False
    trees = (each.node_tree for each in bpy.data.materials if each.get(ROLE) and each.users)
    return sum(any(n.image == image for n in map_nodes(tree).values()) for tree in trees) > 1
