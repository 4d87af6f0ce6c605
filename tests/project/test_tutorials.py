"""The tutorials name only controls that exist, and their pictures are all there and small."""

import ast
import re
from pathlib import Path

import bpy
import pytest

from planet_addon.core.recipe.features import KINDS
from planet_addon.core.recipe.presets import presets
from planet_addon.core.recipe.sections.guides import GUIDES
from planet_addon.scene.backdrop.controls import CONTROLS

ROOT = Path(__file__).parents[2]
FOLDER = ROOT / "docs" / "tutorials"
PAGES = sorted(FOLDER.glob("*.md"))

BLENDERS_OWN = {
    "Clip Start",
    *("File", "New", "General", "Open", "Save", "Edit", "Preferences", "Add-ons"),
    *("Install from Disk", "Render", "Render Image", "Render Animation", "Image", "Save As"),
    *("Save As Image", "Output", "%", "File Format", "FFmpeg Video", "Media Type", "Video"),
    *("Encoding", "Container", "MPEG-4"),
}


def bare(label):
    """Without its unit or its dots."""
    return label.partition(" (")[0].removesuffix("...")


def written_labels():
    """The strings in the interface's code, but for comments."""
    for file in (ROOT / "planet_addon" / "ui").rglob("*.py"):
        nodes = list(ast.walk(ast.parse(file.read_text(encoding="utf-8"))))
        comments = {node.value for node in nodes if isinstance(node, ast.Expr)}
        constants = (n for n in nodes if isinstance(n, ast.Constant) and n not in comments)
        yield from (node.value for node in constants if isinstance(node.value, str))


def property_labels(struct):
    for each in struct.properties:
        if each.is_runtime and not each.is_hidden:
            yield each.name
            yield from (item.name for item in getattr(each, "enum_items", ()))
            if each.type in ("POINTER", "COLLECTION") and each.fixed_type.base.name != "ID":
                yield from property_labels(each.fixed_type)


def test_every_bold_label_is_in_the_interface(scene):
    operators = (getattr(bpy.ops.planet, name).get_rna_type() for name in dir(bpy.ops.planet))
    structs = (*operators, bpy.types.Object.bl_rna, scene.bl_rna)
    labels = {
        *written_labels(),
        *(label for struct in structs for label in property_labels(struct)),
        *(each.label for each in (*presets().values(), *CONTROLS.values())),
        *(f"Paint {guide.title()}" for guide in GUIDES),
        *KINDS.values(),
        re.search(r'^name = "(.*)"', (ROOT / "blender_manifest.toml").read_text(), re.M)[1],
    }
    bold = {
        bare(label)
        for page in PAGES
        for path in re.findall(r"\*\*(.+?)\*\*", page.read_text(encoding="utf-8"))
        for label in path.split(" > ")
    }
    assert bold - set(map(bare, labels)) - BLENDERS_OWN == set()
    assert BLENDERS_OWN - bold == set()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_steps_count_up_from_one(page):
    numbers = re.findall(r"^(\d+)\. ", page.read_text(encoding="utf-8"), re.M)
    assert list(map(int, numbers)) == list(range(1, len(numbers) + 1))


def test_links_lead_to_every_file_and_to_nothing_that_is_missing():
    text = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    linked = {(FOLDER / target).resolve() for target in re.findall(r"\]\(([^)#]+)", text)}
    files = {file.resolve() for file in FOLDER.rglob("*.*")}
    assert [file for file in linked if not file.exists()] == []
    assert {file.name for file in files - linked} == {"README.md"}


def test_the_pictures_are_small():
    ours, gallery = (
        sum(file.stat().st_size for file in folder.rglob("*.*"))
        for folder in (FOLDER, ROOT / "docs" / "gallery")
    )
    assert ours < 1.5e6
    assert ours + gallery < 10e6
