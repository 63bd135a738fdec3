"""`hubwheel lab`."""

import argparse
import os

from ..model.errors import InputError
from ._folder import add_folder, fill

PURPOSE = "open the notebooks in JupyterLab, which gets any other options"


def configure(parser: argparse.ArgumentParser) -> None:
    add_folder(parser)
    add = parser.add_argument
    add("--student", action="store_true", help="hand out notebooks without solutions")
    add("--no-launch", action="store_true", help="only put the notebooks in DIR")


def run(options: argparse.Namespace) -> None:
    from ..series._handout import with_solutions

    folder, student, extra = options.folder, options.student, options.extra
    fill(folder, student)
    if student and (kept := with_solutions(folder)):
        raise InputError(
            f"{kept[0]} was there already and has solutions in it. "
            "It is left as it is: name a new folder for the student edition."
        )
    if not options.no_launch:
        from jupyterlab.labapp import main as jupyter_lab

        # Jupyter refuses to start as root, which is the only user in many containers.
        as_root = ["--allow-root"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
        first = "--LabApp.default_url=/lab/tree/00_start_here.ipynb"
        jupyter_lab(argv=[f"--ServerApp.root_dir={folder.resolve()}", first, *as_root, *extra])
