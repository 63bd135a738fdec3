"""The arguments of `hubwheel solve`. They load nothing heavy, so that --help is quick."""

import argparse
import re
from decimal import Decimal
from pathlib import Path

PURPOSE = "find the minimum fleet, or the best use of a given one"


def configure(solve: argparse.ArgumentParser) -> None:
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


def run(options: argparse.Namespace) -> None:
    from ._solve import solve

    solve(options)


def _column_or_number(text: str) -> str | Decimal:
    return Decimal(text) if re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)", text) else text
