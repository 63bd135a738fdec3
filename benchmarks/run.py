"""Time the library beside its peers and its first release, and print the tables in Markdown.

Results, tables and the picture are saved in build/bench as they come.
"""

import argparse
import os
import platform
import re
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path

import against_release
import races
import scaling
from results import BUILD, ROOT, begin, release

PAGE = ROOT / "docs" / "performance.md"
NEED_THE_RELEASE = "schedules", "release"


def parts(data: Path | None) -> dict[str, Callable[[], str]]:
    """Return what makes each table, under its name in docs/performance.md."""
    return {
        "machine": machine,
        "wheels": races.wheels,
        "schedules": lambda: against_release.schedules(against_release.real_files(data)),
        "release": lambda: against_release.others(against_release.real_files(data)),
        "races": races.races,
        "peers": races.every_peer,
        "extremes": scaling.extremes,
        "growth": scaling.growth,
        "timetables": timetables,
    }


def machine() -> str:
    packages = "numpy", "pylmcf", "ortools", "highspy", "cvxpy", "networkx"
    return (
        f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python "
        f"{platform.python_version()}; {', '.join(f'{p} {version(p)}' for p in packages)}."
    )


def timetables() -> str:
    script = Path(__file__).with_name("timetables.py")
    return subprocess.check_output([sys.executable, script], encoding="utf-8").strip()


def publish(name: str, text: str) -> None:
    """Replace the paragraph that follows the part's mark in the page, if it has one."""
    marked = rf"(?<=<!-- bench: {name} -->\n\n)(.+\n)+"
    PAGE.write_text(re.sub(marked, lambda _: text + "\n", PAGE.read_text("utf-8")), "utf-8")
    if name == "races":
        shutil.copy(BUILD / "performance.png", PAGE.parent)


def main() -> None:
    parser, names = argparse.ArgumentParser(description=__doc__), list(parts(None))
    parser.add_argument("only", nargs="*", help=f"some of: {', '.join(names)}")
    parser.add_argument("--data", type=Path, metavar="DIR", help="a folder of real demand files")
    parser.add_argument("--resume", action="store_true", help="keep what the last run measured")
    parser.add_argument("--publish", action="store_true", help=f"write the tables into {PAGE.name}")
    options = parser.parse_args()
    if unknown := set(options.only) - set(names):
        parser.error(f"there is no part {min(unknown)!r}: choose from {', '.join(names)}")
    if options.data and not options.data.is_dir():
        parser.error(f"{options.data} is not a folder")
    begin(options.resume)
    began = time.perf_counter()
    for name, make in parts(options.data).items():
        if options.only and name not in options.only:
            continue
        if name in NEED_THE_RELEASE and release() is None:
            print(f"\nNOT MEASURED: {name}, which needs the first release from git's history")
            continue
        text = make()
        print(f"\n{text}", flush=True)
        (BUILD / f"{name}.md").write_text(text + "\n", "utf-8")
        if name == "races":
            races.plot(BUILD / "performance.png")
        if options.publish:
            publish(name, text)
    print(f"\nThat took {(time.perf_counter() - began) / 60:.1f} minutes.")


if __name__ == "__main__":
    main()
