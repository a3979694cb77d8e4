"""The Python modules import only downwards, and never in a loop."""

import graphlib

import grimp
from importlinter.cli import lint_imports

from support import ROOT


def test_the_contracts_in_pyproject_hold():
    assert lint_imports(str(ROOT / "pyproject.toml"), no_cache=True) == 0


def test_no_modules_import_each_other():
    """This counts the imports inside functions and those for type checking too."""
    graph = grimp.build_graph("pybsr", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    order = list(graphlib.TopologicalSorter(imports).static_order())
    assert order.index("pybsr._fit.result") < order.index("pybsr.plots")
