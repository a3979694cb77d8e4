"""Sphinx's settings for `make docs`. The source folder is the top of the checkout."""

import shutil
from pathlib import Path

from sphinx.application import Sphinx

import pybsr

project = html_title = "pybsr"
release = pybsr.__version__

root_doc = "README"
include_patterns = ["README.md", "CONTRIBUTING.md", "docs/**", "vignettes/**.md"]
# The site carries its own MathJax, so it works from a folder with no network.
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx-mathjax-offline"]

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
# So that prices are not read as formulas.
myst_dmath_allow_digits = myst_dmath_allow_space = False

autodoc_default_options = {"members": True, "imported-members": True}
autodoc_typehints = "none"
autodoc_member_order = "groupwise"
napoleon_use_rtype = False

html_theme = "furo"
html_show_copyright = html_copy_source = False

# The side bar. A page of docs/ that is not named here joins "Models".
SECTIONS = {
    "Start": "install command-line files plots r troubleshooting",
    "Models": "families fitting average lifetimes field-data regression inference bayes anova "
    "matrix many-fits simulation",
    "Reference": "methods references api api/pybsr api/datasets api/priors api/plots api/reference "
    "papers performance architecture",
}


def add_navigation(app: Sphinx, page: str, source: list[str]) -> None:
    """Sphinx's directives would clutter the Markdown, so they are added as it is read."""
    if page != root_doc:
        return
    pages = sorted(app.env.found_docs)
    sections = {
        caption: [f"docs/{name}" for name in names.split() if f"docs/{name}" in pages]
        for caption, names in SECTIONS.items()
    }
    sections["Reference"].append("CONTRIBUTING")
    sections["Vignettes"] = ["vignettes/README", *(page for page in pages if "rendered/" in page)]
    listed = {root_doc}.union(*sections.values())
    sections["Models"] += [page for page in pages if page not in listed]
    for caption in ("Start", "Models", "Vignettes", "Reference"):
        entries = "\n".join(sections[caption])
        source[0] += f"\n```{{toctree}}\n:hidden:\n:caption: {caption}\n\n{entries}\n```\n"


def hide_constructor(app: Sphinx, what: str, *others: object) -> tuple[str, None] | None:
    """Results come from the verbs, and are not made by hand."""
    return ("", None) if what == "class" else None


def add_index(app: Sphinx, error: Exception | None) -> None:
    if error is None:
        shutil.copyfile(Path(app.outdir, "README.html"), Path(app.outdir, "index.html"))


def setup(app: Sphinx) -> None:
    app.connect("source-read", add_navigation)
    app.connect("autodoc-process-signature", hide_constructor)
    app.connect("build-finished", add_index)
