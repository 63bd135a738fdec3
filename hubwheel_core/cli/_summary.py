"""A plan's figures for the command line: in a few lines for a reader, or as JSON."""

import json
from dataclasses import dataclass
from fractions import Fraction

from ..model.exact import Exact
from ..model.plan import Plan
from ..model.schedule import Schedule
from ..model.tables import counted, plain, span

_STARTS_SHOWN = 8
_AIMS = {"fleet": "Minimum fleet", "lost_sales": "Least lost sales", "profit": "Most profit"}


@dataclass(frozen=True)
class Summary:
    """A plan with its verified schedule, or with the reason why none was built."""

    plan: Plan
    schedule: Schedule | None
    unbuilt: str = ""

    def as_text(self) -> str:
        """Return a short report."""
        plan, net = self.plan, self.plan.network
        rate = " a period" if plan.horizon is None else ""
        lines = {"Fleet": counted(plan.fleet, "vehicle")}
        for name, value in self._totals().items():
            label = {"served": "Loads carried", "lost": "Loads lost", "empties": "Empty runs"}
            lines[label.get(name, name.capitalize())] = _readable(value) + rate
        if "Profit" in lines and plan.objective != "profit":
            lines["Profit"] += " (of this schedule; another may earn more)"
        if self.schedule is None:
            lines["Proof"] = f"not checked, as no schedule was built: {self.unbuilt}"
        else:
            starts = sorted(self._starts().items(), key=lambda start: -start[1])
            shown = [
                f"{count:,} at {' '.join(name.split())}" for name, count in starts[:_STARTS_SHOWN]
            ]
            if rest := starts[_STARTS_SHOWN:]:
                shown.append(
                    f"{sum(n for _, n in rest):,} at {counted(len(rest), 'other terminal')}"
                )
            lines["Vehicles start"] = ", ".join(shown) or "nowhere"
            if cycle := self.schedule.cycle_length:
                lines["Schedule"] = f"repeats every {counted(cycle, 'period').removeprefix('1 ')}"
            lines["Proof"] = "checked: no schedule does better"
        title = (
            f"{_AIMS[plan.objective]} {span(plan.horizon)}: "
            f"{counted(net.terminal_count, 'terminal')}, "
            f"{counted(net.lane_count, 'lane')}, {counted(net.total_demand, 'load')} a period"
        )
        return "\n".join([title, *(f"  {name:<16}{text}" for name, text in lines.items())])

    def as_json(self, notes: list[str]) -> str:
        """Return one JSON object. Totals that are not whole are also given exactly, as text."""
        plan, totals = self.plan, self._totals()
        fractions = {name: value for name, value in totals.items() if isinstance(value, Fraction)}
        fields = {
            "objective": plan.objective,
            "horizon": plan.horizon,
            "fleet": plan.fleet,
            **dict.fromkeys(("served", "lost", "empties", "profit")),
            **totals,
            **{name: float(value) for name, value in fractions.items()},
            "exact": {name: str(value) for name, value in totals.items()},
            "cycle_length": self.schedule and self.schedule.cycle_length,
            "start": self.schedule and self._starts(),
            "verified": self.schedule is not None,
            "notes": [*notes, self.unbuilt] if self.unbuilt else notes,
        }
        return json.dumps(fields, indent=2)

    def _totals(self) -> dict[str, Exact]:
        plan = self.plan
        if self.schedule is not None:
            names = ["served", "lost", "empties"] + ["profit"] * plan.network.has_prices
        else:
            names = ["profit"] if plan.objective == "profit" else ["served", "lost"]
        return {name: getattr(plan, name) for name in names}

    def _starts(self) -> dict[str, int]:
        start = self.schedule.start if self.schedule else ()
        return {str(self.plan.network.names[i]): count for i, count in enumerate(start) if count}


def _readable(value: Exact) -> str:
    text = plain(value)
    return f"{plain(round(value, 2))} (exactly {text})" if "/" in text else text
