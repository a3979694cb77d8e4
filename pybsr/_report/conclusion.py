"""An analysis in plain words, and how far to trust it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from pybsr._fit import Fit
from pybsr._report import checks, findings, populations
from pybsr._report.analysis import Analysis

_HEADINGS = {
    "sound": "No check casts doubt on this answer.",
    "care": "Use this with care.",
    "unsound": "Do not rely on this.",
}


@dataclass(frozen=True)
class Conclusion:
    """``trust`` is ``"sound"``, ``"care"`` or ``"unsound"``, and ``reasons`` says why. ``notes``
    are about the table's other figures."""

    findings: list[str]
    trust: str
    reasons: list[str]
    notes: list[str] = field(default_factory=list)

    @property
    def advice(self) -> str:
        return _HEADINGS[self.trust]


def conclude(analysis: Analysis, account: Mapping[str, Any]) -> Conclusion:
    """``account`` tells how the file was read, and is empty if there was none."""
    model, reading = analysis.model, [*account.get("doubts", ()), *account.get("unused", ())]
    if isinstance(model, Fit) and not analysis.usable:
        failure = f"{analysis.named(model.family)} has no usable fit."
        return Conclusion([failure], "unsound", [*reading, model.message])
    if analysis.unfailed:
        return Conclusion(
            findings.on_bounds(analysis), "care", [*reading, *checks.assumed(analysis)]
        )
    structure = populations.describe(analysis)
    grave = checks.grave(analysis)
    doubts = checks.doubts(analysis, refuted=bool(grave))
    family = findings.on_families(analysis, sound=not grave)
    if grave:
        withheld = "The figures below come from a model that does not suit the data."
        return Conclusion([*structure, family, withheld], "unsound", [*reading, *grave, *doubts])
    reasons = [*reading, *doubts, *checks.passed(analysis)]
    trust = "care" if reading or doubts else "sound"
    found = [*structure, *findings.on_answer(analysis), family]
    return Conclusion(found, trust, reasons, checks.table_notes(analysis))
