"""A verdict on one of the paper's claims, computed from the checks that were run on it."""

import re
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from ..model.errors import InputError

KEY = "hubwheel_verdict"


@dataclass(frozen=True)
class Verdict:
    """Shows as a short paragraph, and leaves its fields in the output for the table of claims."""

    claim: str
    says: str
    status: str
    """One of "holds", "holds with a condition", "fails" and "open"."""
    condition: str
    evidence: str
    passed: int
    checks: int

    def __repr__(self) -> str:
        return f"{self.claim}: {self.status}"

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, str], dict[str, Any]]:
        claim, says, evidence = map(literal, (self.claim, self.says, self.evidence))
        condition = f" ({literal(self.condition)})" if self.condition else ""
        text = (
            f"> **Verdict on {claim}: {self.status}**{condition}.\n>\n"
            f"> *Claim:* {says}. *Evidence:* {evidence}. "
            f"As stated, it passed {self.passed:,} of {self.checks:,} "
            f"check{'' if self.checks == 1 else 's'}."
        )
        return {"text/markdown": text}, {KEY: asdict(self)}


def verdict(
    claim: str,
    says: str,
    checks: Iterable[bool],
    *,
    evidence: str,
    proved: bool = False,
    condition: str = "",
    checks_with_condition: Iterable[bool] | None = None,
) -> Verdict:
    """Judge a claim by its checks.

    Args:
        claim: its number in the paper, or a short name.
        says: what it claims, in a few words.
        checks: for each case tried, whether the claim as stated was true.
        evidence: what the verdict rests on: a proof, an exhaustive search, a sample, an example.
        proved: whether the text proves what the checks confirm, or the checks cover every case.
            A claim that passes with no proof stays open.
        condition: a restriction under which a claim that fails does hold.
        checks_with_condition: the checks of the cases that meet the condition.

    >>> verdict("Squares", "n² > n", [n * n > n for n in range(9)], evidence="a counterexample")
    Squares: fails
    >>> verdict("Squares", "n² ≥ n", [n * n >= n for n in range(9)], evidence="n below 9")
    Squares: open
    """
    results = _results(checks, claim)
    if all(results):
        status = "holds" if proved else "open"
    elif condition and all(_results(checks_with_condition, claim)) and proved:
        status = "holds with a condition"
    else:
        status = "fails"
    kept = condition if status == "holds with a condition" else ""
    return Verdict(claim, says, status, kept, evidence, sum(results), len(results))


def literal(text: str) -> str:
    """Return Markdown that shows the text as it is, the star of V* included."""
    return re.sub(r"([*_$])", r"\\\1", text)


def _results(checks: Iterable[bool] | None, claim: str) -> list[bool]:
    results = [] if checks is None else list(checks)
    if not results or not all(isinstance(result, bool | np.bool_) for result in results):
        raise InputError(f"a verdict on {claim} needs at least one check, each True or False")
    return [bool(result) for result in results]
