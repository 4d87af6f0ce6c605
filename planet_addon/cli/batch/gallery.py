"""A web page of a batch's planets, with their pictures inside it and nothing to fetch."""

import base64
from collections.abc import Sequence
from html import escape
from pathlib import Path
from urllib.parse import quote

from .previews import PREVIEW_FILE, PREVIEW_SIZE
from .results import Result

LINKS_SHOWN = 4

HEAD = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Planets</title>
<link rel="icon" href="data:,">
<style>
:root { color-scheme: dark; font: 14px/1.45 system-ui, sans-serif; }
body { margin: 0; background: #0c0e13; color: #e4e7ee; }
header { position: sticky; top: 0; display: flex; flex-wrap: wrap; gap: 8px 16px;
  align-items: baseline; padding: 14px 24px; background: #0c0e13f0; }
h1 { margin: 0; font-size: 20px; }
header p { flex: auto; margin: 0; color: #98a1b3; }
input { padding: 7px 12px; border: 1px solid #333a4a; border-radius: 8px; background: #161a23;
  font: inherit; }
main { display: grid; grid-template-columns: repeat(auto-fill, minmax(216px, 1fr)); gap: 16px;
  align-items: start; padding: 8px 24px 24px; }
figure { margin: 0; overflow: hidden; border: 1px solid #232836; border-radius: 10px;
  background: #141821; }
figure.failed { border-color: #8c3b35; }
img, .missing { display: block; width: 100%; height: auto; aspect-ratio: 1; background: #000; }
figcaption { padding: 10px 12px; overflow-wrap: anywhere; }
h2 { margin: 0; font-size: 15px; }
figcaption p { margin: 0 0 4px; color: #98a1b3; }
figcaption .error { color: #ff9288; }
a { color: #8ab8ff; text-decoration: none; }
a:hover { text-decoration: underline; }
figcaption a { display: inline-block; margin-right: 6px; font-size: 13px; }
summary { color: #98a1b3; font-size: 13px; cursor: pointer; }
</style>
"""

TAIL = """</main>
<script>
document.querySelector("input").addEventListener("input", ({ target }) => {
  const words = target.value.toLowerCase().split(/\\s+/);
  for (const card of document.querySelectorAll("figure")) {
    card.hidden = !words.every((word) => card.dataset.words.includes(word));
  }
});
</script>
</html>
"""


def write_gallery(results: Sequence[Result], path: Path) -> None:
    failed = sum(bool(result.problem) for result in results)
    counts = f"{len(results) - failed} finished" + (f", {failed} failed" if failed else "")
    with path.open("w", encoding="utf-8") as page:
        page.write(f"{HEAD}<header><h1>Planets</h1><p>{counts}</p>")
        page.write('<input type="search" placeholder="Filter" aria-label="Filter"></header>\n')
        page.write("<main>\n")
        page.writelines(map(_card, results))
        page.write(TAIL)


def _card(result: Result) -> str:
    job = result.job
    about = f"{job.recipe.origin or job.recipe.kind}, seed {job.recipe.seed}"
    status = "failed" if result.problem else "finished"
    error = f'<p class="error">{escape(result.problem)}</p>' if result.problem else ""
    words = escape(f"{job.name} {about} {status}".lower())
    return (
        f'<figure class="{status}" data-words="{words}">{_picture(result)}<figcaption>'
        f"<h2>{escape(job.name)}</h2><p>{escape(about)}</p>{error}{_links(result)}"
        "</figcaption></figure>\n"
    )


def _picture(result: Result) -> str:
    if not result.preview:
        return '<div class="missing"></div>'
    data = base64.b64encode(result.preview.read_bytes()).decode()
    full = next(
        (
            name
            for stem in ("render", "thumbnail")
            for name in result.files
            if name.startswith(stem)
        ),
        PREVIEW_FILE,
    )
    return (
        f'<a href="{_address(result, full)}"><img alt="{escape(result.job.name)}" '
        f'width="{PREVIEW_SIZE}" height="{PREVIEW_SIZE}" src="data:image/jpeg;base64,{data}"></a>'
    )


def _links(result: Result) -> str:
    names = [name for name in result.files if name != PREVIEW_FILE]
    links = " ".join(f'<a href="{_address(result, name)}">{escape(name)}</a>' for name in names)
    if len(names) <= LINKS_SHOWN:
        return links
    return f"<details><summary>{len(names)} files</summary>{links}</details>"


def _address(result: Result, name: str) -> str:
    return quote(f"{result.job.folder.name}/{name}")
