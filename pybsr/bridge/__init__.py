"""The only code that knows of rpy2 or Rscript. Private: its names may change in any release."""

from pybsr.bridge.progress import on_terminal, showing_step
from pybsr.bridge.session import call, engine_name, fetch, remember, to_r, warn

__all__ = [
    "call",
    "engine_name",
    "fetch",
    "on_terminal",
    "remember",
    "showing_step",
    "to_r",
    "warn",
]
