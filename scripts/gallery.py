"""Render the gallery, its page and the chooser's thumbnails: `gallery.py [NAME ...]`."""

import subprocess
import sys
from pathlib import Path

from planet_addon.core import Recipe, build
from planet_addon.core.engine.steps import finish
from planet_addon.core.output.thumbnail import CHOOSER_PIXELS, thumbnail
from planet_addon.core.recipe.presets import FOLDER, presets
from planet_addon.files.images import write_image

DOCS = Path(__file__).resolve().parents[1] / "docs"

PORTRAIT = "--size 720 --samples 10"
POSES = {
    "moon": "--sun-angle 80",
    "saturn": "--sun-angle 55 --latitude 18",
    "titan": "--sun-angle 35",
    "plutonian": "--sun-angle 35",
    "asteroid": "--sun-angle 60",
    "hot_giant": "--sun-angle 100",
    "fiery": "--sun-angle 65",
}
COAST = "--preset terra --at -28.53,176.15 --heading -49 --sun-angle 55 --sun-bearing -100"
WIDE = "--size 960x600 --samples 8"
SCENES = {
    "poster": (
        "From orbit",
        "--preset terra --seed 4 --at=14.5,-105 --altitude 1400 --pitch 52 --heading -62 "
        "--sun-angle 62 --sun-bearing -80 --size 1600x800 --samples 8",
    ),
    "cumulus": (
        "Cumulus from an airliner's height",
        "--preset terra --seed 8 --at=-11.25,31.25 --altitude 11 --pitch 80 --sun-angle 60 "
        f"--sun-bearing -100 {WIDE}",
    ),
    "range": (
        "A range and its glaciers from 150 km",
        f"--preset terra --seed 47 --at=-19.75,3.25 --altitude 150 --sun-angle 55 {WIDE}",
    ),
    "desert": (
        "Dunes and mesas from 60 km",
        f"--preset arid --seed 77 --at=-13,113.3 --altitude 60 --sun-angle 62 {WIDE}",
    ),
    "peaks": (
        "Among the peaks",
        "--preset terra --seed 47 --at=-19.75,3.25 --altitude 4 --pitch 76 --sun-angle 68 "
        f"--sun-bearing -100 {WIDE}",
    ),
    "forest": (
        "A wooded shore from 300 m",
        "--preset terra --seed 62 --at=-61.7561,-57.8647 --altitude 0.3 --pitch 85 --heading 50 "
        f"--sun-angle 52 --sun-bearing -110 {WIDE}",
    ),
    "crescent": (
        "City lights beyond the terminator",
        f"--preset terra --set lights.enabled=true --longitude 30 --sun-angle 122 {WIDE}",
    ),
    "sunrise": (
        "Sunrise from low orbit",
        "--preset terra --at 10,-60 --altitude 400 --pitch 90 "
        f"--sun-angle 90.1 --sun-bearing 9 {WIDE}",
    ),
    "night": (
        "The night side, with airglow and an aurora",
        "--preset terra --seed 21 --set lights.enabled=true aurora.enabled=true "
        "aurora.latitude=57 aurora.tilt=0 "
        f"--at 42,139.25 --altitude 400 --pitch 65 --sun-angle 150 {WIDE}",
    ),
    "rings": (
        "The unlit side of the rings",
        f"--preset saturn --latitude -14 --sun-angle 75 --sun-bearing -55 {WIDE}",
    ),
    "belts": (
        "A giant's belts from near",
        f"--preset jupiter --seed 6 --at=22,-95 --distance 1.3 --pitch 38 --sun-angle 50 {WIDE}",
    ),
    "particles": (
        "Inside a ring",
        f"--preset saturn --at 0.3,0 --distance 2.15 --heading 12 "
        f"--sun-angle 62 --sun-bearing -55 {WIDE}",
    ),
    "highlands": (
        "Cratered highlands from 100 km",
        f"--preset moon --seed 19 --at 10,20 --altitude 100 --pitch 62 "
        f"--sun-angle 74 --sun-bearing 90 {WIDE}",
    ),
    "ridges": (
        "Ridges of ice from 30 km",
        f"--preset europan --altitude 30 --pitch 55 --sun-angle 68 {WIDE}",
    ),
    "haze": ("Layers of haze, lit from behind", f"--preset plutonian --sun-angle 155 {WIDE}"),
    "flight": (
        "From the full disc to the treetops",
        "--preset terra --seed 7 --fly-down --at=-3.9141,-151.7737 --frames 168 --size 480x270 "
        "--samples 5",
    ),
    "coast-10000": ("One coast from 10,000 km", f"{COAST} --altitude 10000 {WIDE}"),
    "coast-400": ("From 400 km", f"{COAST} --altitude 400 --pitch 35 {WIDE}"),
    "coast-10": ("From 10 km", f"{COAST} --altitude 10 --pitch 74 {WIDE}"),
}
SCRIPTED = {
    "eclipse": ("A moon's shadow on ground, cloud and air", "gallery_scenes.py eclipse"),
    "two-suns": ("A world with two suns", "gallery_scenes.py two-suns"),
    "sketch": ("A sketch and its world, with a placed range and hurricane", "gallery_sketch.py"),
    "atlas": ("A page of a world's atlas", "gallery_atlas.py"),
    "flood": ("A dry world floods and turns green", "gallery_scenes.py flood"),
    "seasons": ("A year of seasons", "gallery_scenes.py seasons"),
}
FILMS = ("flight", "flood", "seasons")


def file_name(name: str) -> str:
    return name + (".mp4" if name in FILMS else ".jpg")


def pictures() -> dict[str, tuple[str, str]]:
    """By file name: a caption, and the arguments of `planetgen`."""
    portraits = {
        name: (
            preset.description,
            " ".join(f"--preset {name} {POSES.get(name, '')} {PORTRAIT}".split()),
        )
        for name, preset in presets().items()
    }
    renders = {
        name: (about, f"render {how}") for name, (about, how) in (SCENES | portraits).items()
    }
    return renders | {"system": ("A system", "system --seed 4 --size 1600x900")}


def page() -> str:
    lines = [
        "# Gallery",
        "",
        "`make gallery` makes this page, each picture by the command beside it.",
    ]
    lines += ["", "| | |", "| --- | --- |"]
    rows = {
        n: (caption, f"planetgen {each} -o {file_name(n)}")
        for n, (caption, each) in pictures().items()
    }
    rows |= {
        n: (caption, f"python scripts/{script} {file_name(n)}")
        for n, (caption, script) in SCRIPTED.items()
    }
    for name, (caption, command) in rows.items():
        image = f'<img src="gallery/{name}.jpg" width="420" alt="{name}">'
        image = f"[Play the film](gallery/{file_name(name)})" if name in FILMS else image
        lines.append(f"| {image} | {caption}<br><br>`{command}` |")
    return "\n".join(lines) + "\n"


def main(names: list[str]) -> None:
    (DOCS / "gallery.md").write_text(page(), encoding="utf-8")
    (FOLDER / "thumbnails").mkdir(exist_ok=True)
    for name in names or (*pictures(), *SCRIPTED):
        print(name, flush=True)
        if name in presets():
            picture = finish(thumbnail(build(Recipe.preset(name)), CHOOSER_PIXELS))
            write_image(FOLDER / "thumbnails" / f"{name}.png", picture)
        if name in SCRIPTED:
            script, *arguments = SCRIPTED[name][1].split()
            command = [str(Path(__file__).with_name(script)), *arguments]
        else:
            command = ["-m", "planet_addon", *pictures()[name][1].split(), "-o"]
        picture_file = DOCS / "gallery" / file_name(name)
        subprocess.run([sys.executable, *command, picture_file], check=True, timeout=3600)


if __name__ == "__main__":
    main(sys.argv[1:])
