"""A verb's data, from an array, a frame or a file."""

from pybsr._data.arguments import data_arguments, specify, takes_tables

__all__ = ["data_arguments", "specify", "takes_tables"]
