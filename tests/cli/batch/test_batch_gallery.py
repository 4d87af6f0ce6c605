"""Awkward names, in the folder and in a real browser."""

import csv
import html
import json
import os
import re
import shutil
import subprocess

import pytest
from batch_runs import PATIENCE, QUICK, manifest

from planet_addon.cli import main

NAMES = ["<b>Bold</b> & \"Brave\" 'II'", "../Outside", "=1+1", "Éden #1 at 50%"]
CHROMIUM = shutil.which("chromium") or shutil.which("google-chrome")
FLAGS = [
    *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update"),
    *(["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []),
]
PROBE = """<script>addEventListener("load", () => {
  const all = (selector, read) => [...document.querySelectorAll(selector)].map(read);
  const filter = document.querySelector("input");
  filter.value = "ÉDEN";
  filter.dispatchEvent(new Event("input"));
  document.title = JSON.stringify({
    names: all("h2", (name) => name.textContent),
    widths: all("img", (picture) => picture.naturalWidth),
    links: all("a", (link) => decodeURIComponent(link.getAttribute("href"))),
    shown: all("figure", (card) => card.offsetHeight > 0),
  });
})</script>"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    root = tmp_path_factory.mktemp("named")
    with (root / "rows.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([["name"], *([name] for name in NAMES)])
    arguments = ["--csv", str(root / "rows.csv"), "--jobs", "1", "-o", str(root / "out")]
    assert main(["batch", *QUICK, *arguments]) == 0
    return root / "out"


def test_names_are_kept_and_stay_inside_the_folder(folder):
    assert [planet["name"] for planet in manifest(folder)] == NAMES
    assert {path.name for path in folder.parent.iterdir()} == {"out", "rows.csv"}
    assert len(list(folder.glob("*/thumbnail.png"))) == len(NAMES)


@pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")
def test_the_gallery_works_away_from_its_folder(folder, tmp_path):
    page = tmp_path / "index.html"
    page.write_bytes((folder / "index.html").read_bytes() + PROBE.encode())
    profile = f"--user-data-dir={tmp_path / 'profile'}"
    command = [CHROMIUM, *FLAGS, profile, "--dump-dom", page.as_uri()]
    shown = subprocess.run(command, capture_output=True, check=True, timeout=PATIENCE).stdout
    seen = json.loads(html.unescape(re.search("<title>(.*?)</title>", shown.decode())[1]))
    assert seen["names"] == NAMES
    assert seen["widths"] == [256] * len(NAMES)
    assert seen["shown"] == [False, False, False, True]
    assert [(folder / link).is_file() for link in seen["links"]] == [True] * 3 * len(NAMES)
