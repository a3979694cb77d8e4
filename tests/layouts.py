"""Tables typed in one line, and the observations that a command makes of them."""

import io
import shlex
from collections import Counter
from math import inf

from pybsr._cli import main
from pybsr._cli.loading import load_specification


def saved(text):
    """A file whose lines are written with ` / ` between them."""
    return io.BytesIO(text.replace(" / ", "\n").encode() + b"\n")


def loaded(source, flags=""):
    """The account and the spec, as `pybsr fit` makes them."""
    given = main.commands["fit"].make_context("fit", shlex.split(flags)).params
    found, spec = load_specification(
        given | {"file": saved(source) if isinstance(source, str) else source}
    )
    return found.account, spec


def observations(spec):
    """The number of units in each interval, keyed by (lower, upper) or (entry, lower, upper)."""
    frame, parts, found = spec.frame, spec.parts, Counter()
    for _, row in frame.iterrows():
        lower = row[spec.x]
        upper = row[parts.get("upper", spec.x)] if row.get(parts.get("event"), 1) else inf
        entry = (row[parts["entry"]],) if "entry" in parts else ()
        found[(*entry, max(lower, 0), upper)] += row.get(parts.get("weights"), 1)
    return dict(+found)
