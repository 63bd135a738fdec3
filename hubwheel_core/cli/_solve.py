"""`hubwheel solve`: read a file, answer, and write what was asked for."""

import argparse
import os
import re
import sys
import warnings
from decimal import Decimal
from io import BytesIO
from pathlib import Path

from ..files import ReadWarning, read_network, write_schedule
from ..model.errors import InputError
from ..model.network import Network
from ..model.plan import Plan
from ..solvers.progress import reporting
from ..solvers.questions import max_profit, min_fleet, min_lost_sales
from ._summary import Summary

_KINDS = {"schedule": (".csv", ".xlsx"), "picture": (".png", ".svg", ".pdf")}
_LANE_VALUES = "revenue", "empty_cost", "travel_time"
_REWORDED = {
    "horizon=None": "no --horizon",
    " (None is for ever)": "",
    "overwrite=True": "--overwrite",
    "loads_per_vehicle must": "--loads-per-vehicle must",
}


def solve(options: argparse.Namespace) -> None:
    """Do the command's work."""
    for name in ("file", *_KINDS):  # Not every shell expands ~.
        if path := getattr(options, name):
            setattr(options, name, Path(os.path.expanduser(path)))
    _check_outputs(options)
    try:
        with reporting("working"):
            network, notes = _read(options)
            notes = [_with_flags(note, options) for note in notes]
            for note in notes:
                print(f"note: {note}", file=sys.stderr)
            summary = _summary(_plan(network, options), options)
            if options.schedule:
                write_schedule(summary.plan, options.schedule, overwrite=options.overwrite)
            if options.picture:
                _draw(summary.plan, options.picture, options.overwrite)
    except InputError as error:
        raise InputError(_with_flags(str(error), options)) from None
    print(summary.as_json(notes) if options.json else summary.as_text())


def _check_outputs(options: argparse.Namespace) -> None:
    """Refuse a bad output before the work is done, not after."""
    for name, kinds in _KINDS.items():
        path: Path | None = getattr(options, name)
        if path is None:
            continue
        if path.suffix.lower() not in kinds:
            raise InputError(f"--{name} {path}: the name must end in {' or '.join(kinds)}")
        if not path.parent.is_dir():
            raise InputError(f"--{name} {path}: there is no folder {path.parent}")
        if path.is_dir():
            raise InputError(f"--{name} {path} is a folder: name a file")
        if path.exists() and options.file.exists() and path.samefile(options.file):
            raise InputError(f"--{name} {path} is the file being read: give another name")
        if os.path.lexists(path) and not options.overwrite:
            raise InputError(f"--{name} {path} exists: give another name, or --overwrite")


def _read(options: argparse.Namespace) -> tuple[Network, list[str]]:
    given = {name: getattr(options, name) for name in read_network.__kwdefaults__ or {}}
    numbers = {name: given[name] for name in _LANE_VALUES if isinstance(given[name], Decimal)}
    given |= dict.fromkeys(numbers, False)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", ReadWarning)
        network = read_network(options.file, **{k: v for k, v in given.items() if v is not None})
    if "travel_time" in numbers:
        network = network.with_travel_time(numbers.pop("travel_time"))
    if numbers:
        network = network.with_prices(**numbers)
    notes = [n for w in caught if isinstance(w.message, ReadWarning) for n in w.message.notes]
    if str(options.empty_cost).lower() != "none" and not network.has_prices:
        raise InputError("--empty-cost needs revenues to set against it: give --revenue too")
    return network, notes


def _plan(network: Network, options: argparse.Namespace) -> Plan:
    if options.fleet is None:
        return min_fleet(network, options.horizon)
    solver = max_profit if network.has_prices and not options.lost_sales else min_lost_sales
    return solver(network, options.fleet, options.horizon)


def _summary(plan: Plan, options: argparse.Namespace) -> Summary:
    """Verify the plan. An optimum may be known though its schedule is too large to build."""
    try:
        plan.verify()
    except InputError as error:
        if options.schedule or options.picture:
            raise
        return Summary(plan, None, _with_flags(str(error), options))
    return Summary(plan, plan.schedule)


def _draw(plan: Plan, path: Path, overwrite: bool) -> None:
    import matplotlib as mpl

    mpl.use("Agg")
    import matplotlib.pyplot as plt

    from ..display import plot_schedule

    plot_schedule(plan)
    picture = BytesIO()
    with warnings.catch_warnings(record=True) as caught:
        plt.savefig(picture, format=path.suffix[1:].lower(), dpi=150, bbox_inches="tight")
    plt.close()
    if any("missing from font" in str(warning.message) for warning in caught):
        print("note: the picture's font lacks some letters of the names", file=sys.stderr)
    with path.open("wb" if overwrite else "xb") as file:
        file.write(picture.getvalue())


def _with_flags(message: str, options: argparse.Namespace) -> str:
    """Reword the library's `name=value` advice as the command's flags."""

    def flag(match: re.Match[str]) -> str:
        if match[1] not in options:
            return match[0]
        return f"--{match[1].replace('_', '-')}{' ' if match[2] else ''}{match[2]}"

    for library, command in _REWORDED.items():
        message = message.replace(library, command)
    return re.sub(r"(?<![\w'/\\])([a-z_]+)=(?![\w-]*\.[a-z])([\"'\w]?)", flag, message)
