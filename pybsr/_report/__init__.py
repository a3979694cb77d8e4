"""One analysis of lifetimes, its conclusion in words, and the page that shows both."""

from pybsr._report.reporting import report

__all__ = ["report"]
