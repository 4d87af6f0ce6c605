"""`python -m benchmarks [GROUP ...]` prints a Markdown table, and fails if a target is missed."""

import importlib
import os
import sys
import traceback

GROUPS = ("noise", "editing", "maps", "worlds", "rendering", "batches")


def main(groups: list[str]) -> int:
    print("| What | Measured | Target | Met |\n| --- | --- | --- | --- |")
    missed = False
    for group in groups or GROUPS:
        for what, measured, target, met in importlib.import_module(f"benchmarks.{group}").run():
            verdict = ("yes" if met else "no") if target else ""
            print(f"| {what} | {measured} | {target} | {verdict} |", flush=True)
            missed |= not met
    return int(missed)


if __name__ == "__main__":
    try:
        status = main(sys.argv[1:])
    except Exception:
        traceback.print_exc()
        status = 2
    os._exit(status)  # the bpy wheels hang or crash on an ordinary exit
