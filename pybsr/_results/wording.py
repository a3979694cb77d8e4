"""Whether data are spoken of as lives, which end in failure, or as plain values."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass

import pandas as pd


@dataclass(frozen=True)
class Wording:
    """The words that differ between the two kinds of data."""

    name: str
    rows: str
    observed: str
    below: str
    above: str

    @property
    def of_lives(self) -> bool:
        return self.name == "lives"

    def quantile(self, share: float) -> str:
        """Such as "B10", "10th percentile" or "median"."""
        if self.of_lives:
            return life_name(share)
        number = f"{100 * share:.10g}"
        suffixes = {} if "." in number or number in ("11", "12", "13") else _ORDINALS
        return "median" if share == 0.5 else f"{number}{suffixes.get(number[-1], 'th')} percentile"


LIVES = Wording("lives", "units", "failures", "share failed", "share surviving")
VALUES = Wording("values", "values", "data", "share below", "share above")
WORDINGS = ("auto", LIVES.name, VALUES.name)

_ORDINALS = {"1": "st", "2": "nd", "3": "rd"}
_LIFE_WORD = re.compile(
    r"""(t|h|hr|hour|min|minute|sec|second|day|week|month|year|yr|age|\w*cycle|rev|revolution
    |km|kilomet(er|re)|mile|mileage|odometer|start|operation|actuation|nf|m?t[tb][fr]|tte
    |duration|survival|endurance|lives|life(span|length)?|\w*time
    |stunden?|tage|zyklen|\w*dauer|\w*zeit|heure|jour|temp(s|o)|duree|vie|hora|dia|ciclo|tiempo
    |vida|ore)s?""",
    re.VERBOSE,
)
_VALUE_WORD = re.compile(
    r"""(price|cost|income|wage|salary|earning|revenue|sale|claim|loss|amount|payment|rent|fee
    |usd|eur|gbp|dollar|strength|stress|load|force|pressure|toughness|hardness|[kmg]pa|[kp]si|kn
    |voltage|kv|conc|concentration|level|dose|[mnu]g|pp[mbt]|weight|mass|kg|length|height|depth
    |width|diameter|thickness|size|area|volume|mm|rate|speed|flow|rain|rainfall|yield|score
    |preis|prix|precio|\w*festigkeit)(s|es)?""",
    re.VERBOSE,
)
# What the readers and the verbs call data that came with no name.
_NAMELESS = re.compile(r"x|values?|(column|v) ?\d+|\d*")


def life_name(share: float) -> str:
    return f"B{100 * share:.10g}"


def check_wording(choice: str) -> None:
    if choice not in WORDINGS:
        raise ValueError(f"wording must be 'auto', 'lives' or 'values', not {choice!r}.")


def choose_wording(choice: str, name: str, observations: pd.DataFrame) -> Wording:
    """``"auto"`` goes by the first telling word of the name, and failing that by the censoring."""
    check_wording(choice)
    if choice != "auto":
        return LIVES if choice == LIVES.name else VALUES
    for word in _words(name):
        if _VALUE_WORD.fullmatch(word):
            return VALUES
        if _LIFE_WORD.fullmatch(word):
            return LIVES
    kinds = set(observations["censoring"].unique())
    if kinds & {"right", "interval"} or (observations["entry"] > 0).any():
        return LIVES
    return LIVES if "left" not in kinds and _NAMELESS.fullmatch(name.casefold()) else VALUES


def _words(name: str) -> list[str]:
    """The words of a name, less its denominators: the day of "mg per day" says nothing."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", name.replace("µ", "u").replace("μ", "u"))
    plain = unicodedata.normalize("NFKD", spaced).encode("ascii", "ignore").decode().lower()
    return re.findall(r"[a-z]+", re.sub(r"(/|(?<![a-z])per[^a-z])[^a-z]*[a-z]+", " ", plain))
