"""The `hubwheel` command: its arguments, and errors as one message with an exit status."""

import argparse
import io
import os
import re
import signal
import sys
from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path
from typing import NoReturn

from . import __version__
from .model.errors import InfeasibleError, InputError, VerificationError

_FOLDER = Path("hubwheel-notebooks")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    parser = _parser()
    options, extra = parser.parse_known_args(arguments)
    if extra and options.command != "lab":
        parser.error(f"unrecognized arguments: {' '.join(extra)}")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # Not every console has every letter.
    try:
        if options.command == "solve":
            from ._solve import solve

            solve(options)
        elif options.command == "reproduce":
            _reproduce(options.folder, options.figures)
        else:
            _lab(options.folder, options.student, not options.no_launch, extra)
        sys.stdout.flush()
    except KeyboardInterrupt:
        return _fail("interrupted", 128 + signal.SIGINT)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except InputError as error:
        return _fail(str(error), 2)
    except InfeasibleError as error:
        return _fail(str(error), 3)
    except OSError as error:
        return _fail(f"{error.filename}: {error.strerror}" if error.filename else str(error), 2)
    except MemoryError:
        return _fail("out of memory: use a shorter horizon or a smaller network", 1)
    except (VerificationError, RuntimeError) as error:
        return _fail(str(error), 1)
    return 0


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        """Give the message without a screen of usage above it."""
        self.exit(2, f"hubwheel: {message} (see {self.prog} --help)\n")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="hubwheel",
        description="How many vehicles a network needs, what a smaller fleet loses, and where each "
        "earns most; and the notebooks on Arisawa and Elmaghraby's 1977 paper.",
    )
    parser.add_argument("--version", action="version", version=f"hubwheel {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, purpose: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)

    _solve_arguments(command("solve", "find the minimum fleet, or the best use of a given one"))
    reproduce = command("reproduce", "run the notebooks and print the verdict on every claim")
    lab = command("lab", "open the notebooks in JupyterLab, which gets any other options")
    for each in reproduce, lab:
        each.add_argument(
            "folder",
            nargs="?",
            type=Path,
            default=_FOLDER,
            metavar="DIR",
            help="missing notebooks are put here; none is overwritten (default: %(default)s)",
        )
    reproduce.add_argument(
        "--figures", type=Path, metavar="DIR", help="where figures go (default: DIR/paper_figures)"
    )
    lab.add_argument("--student", action="store_true", help="hand out notebooks without solutions")
    lab.add_argument("--no-launch", action="store_true", help="only put the notebooks in DIR")
    return parser


def _solve_arguments(solve: argparse.ArgumentParser) -> None:
    solve.add_argument("file", type=Path, metavar="FILE", help="CSV, TSV, xlsx, xls, ods or TNTP")
    add = solve.add_argument_group("the question").add_argument
    add(
        "--fleet",
        type=int,
        metavar="N",
        help="vehicles at hand (default: the fewest that lose nothing)",
    )
    add(
        "--horizon",
        type=int,
        metavar="T",
        help="periods in which vehicles leave (default: for ever)",
    )
    add("--lost-sales", action="store_true", help="lose fewest loads even where there are prices")

    add = solve.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print JSON in place of the summary")
    add("--schedule", type=Path, metavar="OUT", help="write the trips to a .csv or .xlsx file")
    add(
        "--picture", type=Path, metavar="OUT", help="draw the schedule in a .png, .svg or .pdf file"
    )
    add("--overwrite", action="store_true", help="replace output files that exist")

    add = solve.add_argument_group("reading the file").add_argument
    for name in "origin", "destination", "demand":
        add(f"--{name}", metavar="COLUMN", help=f"the column with each lane's {name}")
    for name, what in (
        ("revenue", "what a load earns"),
        ("empty-cost", "what an empty run costs"),
        ("travel-time", "the periods that a trip takes"),
    ):
        add(
            f"--{name}",
            type=_column_or_number,
            metavar="COLUMN|N",
            help=f"{what}: a column, one number for every lane, or none",
        )
    add("--sheet", metavar="NAME", help="the sheet of a workbook")
    add(
        "--lanes",
        choices=["listed", "hub", "wheel", "complete"],
        help="where vehicles may run (default: both ways on each listed lane)",
    )
    add(
        "--loads-per-vehicle", type=_column_or_number, metavar="N", help="loads that fill a vehicle"
    )
    add("--rows", choices=["origins", "destinations"], help="what the rows of a matrix are")
    add("--encoding", metavar="NAME", help="of a text file, such as cp1252")
    add(
        "--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark, a point or a comma"
    )
    add("--separator", metavar="MARK", help="between cells: one character, tab or space")
    add("--layout", choices=["list", "matrix", "hub"], help="what kind of table it is")
    add("--hub", metavar="NAME", help="the terminal at the centre of a hub or wheel")
    add(
        "--spelling", choices=["loose", "exact"], help="exact keeps apart names that differ in case"
    )
    add(
        "--totals",
        choices=["drop", "keep"],
        help="keep reads what looks like a total as a terminal",
    )


def _column_or_number(text: str) -> str | Decimal:
    return Decimal(text) if re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)", text) else text


def _reproduce(folder: Path, figures: Path | None) -> None:
    from .series._run import notebooks_in, run_all
    from .series._tables import claims_as_text

    _hand_out(folder, student=False)
    figures = figures or folder / "paper_figures"
    print(claims_as_text(run_all(notebooks_in(folder), figures)))
    print(f"The figures are in {figures}.")


def _lab(folder: Path, student: bool, launch: bool, extra: list[str]) -> None:
    from .series._handout import with_solutions

    _hand_out(folder, student)
    if student and (kept := with_solutions(folder)):
        raise InputError(
            f"{kept[0]} was there already and has solutions in it. "
            "It is left as it is: name a new folder for the student edition."
        )
    if launch:
        from jupyterlab.labapp import main as jupyter_lab

        # Jupyter refuses to start as root, which is the only user in many containers.
        as_root = ["--allow-root"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
        first = "--LabApp.default_url=/lab/tree/00_start_here.ipynb"
        jupyter_lab(argv=[f"--ServerApp.root_dir={folder.resolve()}", first, *as_root, *extra])


def _hand_out(folder: Path, student: bool) -> None:
    from .series._handout import hand_out

    if written := hand_out(folder, student):
        print(f"Wrote {len(written)} file{'s' * (len(written) > 1)} to {folder}.", flush=True)


def _fail(message: str, status: int) -> int:
    print(f"hubwheel: {message}", file=sys.stderr)
    return status
