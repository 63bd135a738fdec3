"""The survey of a list: each role goes to the column named, a familiar one, or a safe guess."""

import re
from dataclasses import replace
from itertools import product

from ...model.messages import Message, Option
from ..cells import quoted
from ..notes import Notes, fault, joined, some
from ..options import IGNORED, Options
from ..vocabulary import ENDS, NUMBERS, columns_named, hinted_role, is_scaled, words
from .header import Column, Header
from .loads import check_familiar, guess_loads
from .moments import choose_moments
from .table import Table

Chosen = dict[str, Column]

_SURE_RANK = {"origin": 3, "destination": 3, "demand": 1, "revenue": 0}
"""A heading of a later rank is taken with a note."""


def survey_list(table: Table, options: Options, notes: Notes) -> Table:
    """Return the table with the column of each role that it has, and say which were guessed."""
    header = Header(table)
    chosen = _named(header, options)
    chosen |= _familiar_ends(header, chosen, notes)
    chosen |= _guessed_ends(header, chosen)
    if options.wanted == "times":
        chosen["demand"] = chosen.get("demand") or _times(header, chosen)
        return replace(table, columns={role: column.index for role, column in chosen.items()})
    for role in NUMBERS:
        if role not in options.columns:
            chosen |= _familiar(role, header, chosen)
    chosen = _with_loads_and_times(header, chosen, options, notes)
    _note_guesses(header, chosen, options, notes)
    _note_unused(header, chosen, options, notes)
    _note_namesakes(header, {r: chosen[r] for r in ENDS if r not in options.columns}, notes)
    dated = (c for c in header.columns if c.kind == "dates" and c not in map(chosen.get, NUMBERS))
    columns = {role: column.index for role, column in chosen.items()}
    return replace(table, columns=columns, dated=tuple(column.index for column in dated))


def _with_loads_and_times(header: Header, chosen: Chosen, options: Options, notes: Notes) -> Chosen:
    timed = choose_moments(header, chosen, replace(options, wanted="loads")) | chosen
    if "demand" in chosen and "demand" not in options.columns:
        check_familiar(chosen["demand"], header, timed)
    elif "demand" not in options.columns and (loads := guess_loads(header, timed, options, notes)):
        chosen = chosen | {"demand": loads}
    is_log = "demand" not in chosen and "demand" not in options.columns
    is_timetable = is_log and "departs" in timed and "arrives" in timed
    if options.wanted == "trips" or (options.wanted == "either" and is_timetable):
        return chosen | choose_moments(header, chosen, options)
    if "travel_time" in options.columns:
        return chosen
    if options.period_length and "travel_time" not in chosen:
        return chosen | {"travel_time": _times(header, chosen)}
    if "demand" not in chosen and not options.period_length:
        chosen.pop("travel_time", None)  # In a log it is that of one trip, and not in periods.
    return chosen


def _named(header: Header, options: Options) -> Chosen:
    chosen: Chosen = {}
    names = tuple(column.name for column in header.columns)
    for role, name in options.columns.items():
        found = [header.columns[k] for k in columns_named(name, names)]
        if name == IGNORED and role not in (*ENDS, "demand"):
            continue
        if not found and (role, name) != ("demand", "rows"):
            known = f". The columns are {some(names, 20)}."
            raise fault(f"row {header.table.top + 1}: no column for ", Option(role, name), known)
        if found and found[0] in chosen.values():
            raise header.fault(f"{quoted(found[0].name)} is named for two things.")
        chosen |= header.only(role, found)
    return chosen


def _familiar(role: str, header: Header, chosen: Chosen) -> Chosen:
    found = [c for c in header.columns if c.role[0] == role and c not in chosen.values()]
    # Beside a rate, a revenue is likely to be that of the whole lane, so neither prevails.
    best = max(min((column.role[1] for column in found), default=0), role == "revenue")
    taken = header.only(role, [column for column in found if column.role[1] <= best])
    return taken if role == "demand" or (taken and header.distinct(taken[role])) else {}


def _familiar_ends(header: Header, chosen: Chosen, notes: Notes) -> Chosen:
    """Take the surest pair of headings, and of those a pair such as "start id" and "end id"."""
    free = [c for c in header.columns if c not in chosen.values() and not c.holds_times]
    each = {r: [c for c in free if c.role[0] == r] for r in ENDS if r not in chosen}
    each = {role: columns for role, columns in each.items() if columns}
    named = [chosen[role] for role in ENDS if role in chosen]

    def doubt(pair: tuple[Column, ...]) -> tuple[int, ...]:
        ranks = [column.role[1] for column in pair]
        return max(ranks, default=0), len({_form(c) for c in (*pair, *named)}), sum(ranks)

    pairs = sorted(product(*each.values()), key=doubt)
    best = [pair for pair in pairs if doubt(pair) == doubt(pairs[0])]
    if len(best) == 2 and len(each) == 2 and (pair := _name_or_id(header, best, notes)):
        best = [pair]
    taken: Chosen = {}
    for k, role in enumerate(each):
        taken |= header.only(role, [*dict.fromkeys(pair[k] for pair in best)])
    return taken


def _form(column: Column) -> str:
    """Return a heading without the word for its side: "station id" for "Start station ID"."""
    return re.sub(
        "^(pick up|drop off|ship from|ship to|start|end|[a-z]+) ?", "", words(column.name)
    )


def _name_or_id(
    header: Header, pairs: list[tuple[Column, ...]], notes: Notes
) -> tuple[Column, ...] | None:
    """Where terminals have both, take the names if each goes with one id, and else the ids."""
    ids, names = sorted(pairs, key=lambda pair: pair[0].kind not in ("identifiers", "codes"))
    stems = {re.sub(" ?(id|code|name|no|number)$", "", _form(pair[0])) for pair in pairs}
    if len(stems) > 1 or _form(ids[0]) == _form(names[0]):
        return None
    both = {*header.distinct(ids[0], names[0]), *header.distinct(ids[1], names[1])}
    if len(both) == len({code for code, _ in both}) == len({name for _, name in both}):
        return names if all(names[0].cells) >= all(ids[0].cells) else ids
    other = Option("origin", names[0].name), " and ", Option("destination", names[1].name)
    notes.add(
        "Ids and names do not match one to one, so took the ids; ", *other, " take the names."
    )
    return ids


def _guessed_ends(header: Header, chosen: Chosen) -> Chosen:
    """Go by the pattern of text and numbers, unless a heading or the cells speak against it."""
    missing = [role for role in ENDS if role not in chosen]
    free = [
        header.columns[k] for k in header.table.ends if header.columns[k] not in chosen.values()
    ]
    guess = dict(zip(missing, free, strict=False))
    hinted = [c for c in header.columns if hinted_role(c.name) in missing and not c.holds_times]
    is_safe = len(free) == len(missing) and all(map(_may_name_terminals, free))
    is_safe &= all(guess.get(hinted_role(column.name) or "") == column for column in hinted)
    if is_safe and len(free) == 2 and len(header.columns) > 3 and all(c.is_numeric for c in free):
        is_safe = bool({*free[0].cells} & {*free[1].cells})
    if missing and not is_safe:
        ways = joined((Option(role, "NAME") for role in missing), " and ")
        cause = f"cannot tell which is the {' and the '.join(missing)}. Give "
        raise header.fault(cause, ways, ".", among=hinted if len(hinted) > len(missing) else None)
    return guess


def _may_name_terminals(column: Column) -> bool:
    is_plain = column.kind in (None, "identifiers", "codes")
    return is_plain or not (column.is_numeric or column.kind in ("dates", "flags"))


def _times(header: Header, chosen: Chosen) -> Column:
    """Return the one column of times or, failing that, of distances or other numbers."""
    free = [c for c in header.columns if c.is_numeric and c not in chosen.values()]
    for kind in ("times", "distances", None):
        if found := [column for column in free if column.kind == kind]:
            return header.only("travel_time", found)["travel_time"]
    raise header.fault(
        "found no column of times. Name it with ", Option("travel_time", "NAME"), "."
    )


def _note_guesses(header: Header, chosen: Chosen, options: Options, notes: Notes) -> None:
    unnamed = {role: column for role, column in chosen.items() if role not in options.columns}
    guessed = [
        Option(role, column.name)
        for role, column in unnamed.items()
        if column.role[0] != role or column.role[1] > _SURE_RANK.get(role, 0)
        if role not in ("departs", "arrives") or words(column.name) != role
    ]
    if guessed:
        table = header.table
        opening = "Took " if table.has_header else f"Row {table.top + 1} is no header, so took "
        notes.add(opening, joined(guessed), ".")
    for role, column in unnamed.items():
        if role in NUMBERS and is_scaled(column.heading, role):
            each = "loads a period" if role == "demand" else "for one trip"
            notes.add(f"Took the numbers in column {quoted(column.name)} as they stand, as {each}.")


def _note_unused(header: Header, chosen: Chosen, options: Options, notes: Notes) -> None:
    """Mention columns that look as if they were meant to count."""
    unused: dict[str, str] = {}
    settled = {*options.columns, *["travel_time"] * ("departs" in chosen)}
    for column in header.columns:
        role = None if column in chosen.values() or column.holds_times else hinted_role(column.name)
        if role and role not in settled and (role in ENDS or column.is_numeric):
            unused.setdefault(role, column.name)
    if unused:
        ways = joined(
            Message(Option(role, name), " if it counts periods" * (role == "travel_time"))
            for role, name in unused.items()
        )
        them = "them" if len(unused) > 1 else "it"
        notes.add(f"Did not use {some([*unused.values()], 6)}; to use {them}, give ", ways, ".")


def _note_namesakes(header: Header, ends: Chosen, notes: Notes) -> None:
    """Point out a name that a column such as "Origin state" shows to be two places."""
    beside: dict[str, dict[str, None]] = {}
    for role, end in ends.items():
        others = (c for c in header.columns if c is not end and hinted_role(c.name) == role)
        if other := next((c for c in others if c.kind in (None, "codes")), None):
            for name, place in header.distinct(end, other):
                beside.setdefault(name, {})[place] = None
    if name := next((name for name in beside if len(beside[name]) > 1), ""):
        notes.add(
            f"Took {quoted(name)} for one terminal, though it comes with {some([*beside[name]])}; "
            "if these are different places, give each a name of its own."
        )
