"""The papers' tables."""

from pybsr._reproduce.reproducing import Reproduction, reproduce

__all__ = ["Reproduction", "reproduce"]
