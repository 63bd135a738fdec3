"""The table of claims and the index of figures, from notebooks that have been run."""

from collections import Counter
from typing import Any

from . import figures, verdicts
from ._run import Notebook, records


def claims_as_text(notebooks: dict[str, Notebook]) -> str:
    """Return every verdict as a table for a terminal."""
    found = _gathered(notebooks, verdicts.KEY)
    rows = [("Notebook", "Claim", "Verdict")]
    rows += [(name[:2], record["claim"], _status(record, "{}")) for name, record in found]
    width = max(len(claim) for _, claim, _ in rows)
    lines = [f"{number:<10}{claim:<{width}}  {status}" for number, claim, status in rows]
    counts = Counter(record["status"] for _, record in found)
    tally = ", ".join(f"{status} {count}" for status, count in counts.most_common())
    return "\n".join([*lines, "", f"{len(found)} claims: {tally}" if found else "No claims."])


def claims_as_markdown(notebooks: dict[str, Notebook], folder: str = "") -> str:
    """Return every verdict as a Markdown table, with links to the notebooks in `folder`."""
    rows = [
        (
            verdicts.literal(record["claim"]),
            verdicts.literal(record["says"]),
            _status({**record, "condition": verdicts.literal(record["condition"])}, "**{}**"),
            f"[{name[:2]}]({folder}{name})",
        )
        for name, record in _gathered(notebooks, verdicts.KEY)
    ]
    return _markdown(("Claim", "What it says", "Verdict", "Notebook"), rows)


def figures_as_markdown(notebooks: dict[str, Notebook]) -> str:
    """Return the saved figures as a Markdown table."""
    rows = [
        (
            "![{0}]({0}.png)".format(record["name"]),
            "{caption} [SVG]({name}.svg), [PNG]({name}.png)".format(**record),
            f"[{name[:2]}](../notebooks/{name})",
        )
        for name, record in _gathered(notebooks, figures.KEY)
    ]
    return _markdown(("Figure", "What it shows", "Notebook"), rows)


def _gathered(notebooks: dict[str, Notebook], key: str) -> list[tuple[str, dict[str, Any]]]:
    return [
        (name, record) for name in sorted(notebooks) for record in records(notebooks[name], key)
    ]


def _status(record: dict[str, Any], form: str) -> str:
    return form.format(record["status"]) + (
        f": {record['condition']}" if record["condition"] else ""
    )


def _markdown(header: tuple[str, ...], rows: list[Any]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(
        "| " + " | ".join(c.replace("|", r"\|") for c in line) + " |" for line in lines
    )
