"""Numbers as people read them."""

from __future__ import annotations

import math

NEGLIGIBLE = 0.005


def figure(value: float, digits: int = 4) -> str:
    """No exponent in the everyday range, and every digit before the point."""
    if math.isnan(value):
        return "-"
    if value == 0 or not 1e-4 <= abs(value) < 1e12:
        return f"{value:.{digits}g}".replace("inf", "infinity")
    return f"{value:.{max(digits - 1 - math.floor(math.log10(abs(value))), 0)}f}"


def rounded(value: float, digits: int = 4) -> str:
    """As :func:`figure`, but a large number shows no more than ``digits`` and is in groups."""
    if not 1e4 <= abs(value) < 1e12:
        return figure(value, digits)
    places = digits - 1 - math.floor(math.log10(abs(value)))
    return f"{round(value, places):,.{max(places, 0)}f}"


def percent(share: float) -> str:
    return f"{100 * share:.10g}%"


def weight(share: float) -> str:
    if share < NEGLIGIBLE:
        return "under 1%"
    return "over 99%" if share > 1 - NEGLIGIBLE else f"{max(share, 0.01):.0%}"
