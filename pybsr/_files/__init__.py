"""Users' files: bytes, then a grid of cells, then named columns, then numbers."""

from pybsr._files.reading import read

__all__ = ["read"]
