"""The vignettes run in Python and in R, and their rendered pages are current."""

import re

import jupytext
import pytest

import pages
from support import ROOT, dataset

render = pages.script("render_vignettes")
each_vignette = pytest.mark.parametrize("source", render.SOURCES, ids=lambda path: path.stem)


def skip_without_data(source):
    for name in re.findall(r'datasets\.load\("(\w+)"\)', source.read_text(encoding="utf-8")):
        dataset(name)


def rendered(source):
    return (render.RENDERED / f"{source.stem}.md").read_text(encoding="utf-8")


def unexecuted(source):
    return render.to_markdown(jupytext.read(source), source.stem)[0]


def pictures(page):
    return re.findall(r"^!\[.*\)$", page, re.MULTILINE)


def warnings(page):
    return re.findall(r"^(?:Fit|Data)Warning(?=: )", page, re.MULTILINE)


@each_vignette
def test_it_runs_with_the_plots_and_warnings_that_its_page_shows(source):
    skip_without_data(source)
    page, _ = render.to_markdown(render.execute(source), source.stem)
    assert pictures(page) == pictures(rendered(source)) != []
    assert warnings(page) == warnings(rendered(source))
    assert ": False\n" not in page, "A check that the vignette prints has failed"


@each_vignette
def test_its_r_calls_run(source, tmp_path):
    skip_without_data(source)
    program = pages.code(unexecuted(source), "r")
    assert program
    pages.run_r(program, tmp_path)


@each_vignette
def test_its_page_has_the_text_and_code_of_the_source(source):
    without_output = re.sub(r"\n\n(```text\n(?s:.*?)\n```|!\[.*\))", "", rendered(source))
    assert without_output == unexecuted(source), "Run python scripts/render_vignettes.py"


def test_the_index_lists_every_vignette():
    index = (ROOT / "vignettes" / "README.md").read_text(encoding="utf-8")
    listed = re.findall(r"\(rendered/(.*?)\.md\)", index)
    assert listed == [*(path.stem for path in render.SOURCES), "r"]


def test_the_r_vignette_s_page_has_its_text_and_code():
    source = (ROOT / "vignettes" / "pybsr.Rmd").read_text(encoding="utf-8").split("---\n", 2)[2]
    shown = re.sub(r"(?s)```\{r setup.*?\n```", "", source).splitlines()
    page = (render.RENDERED / "r.md").read_text(encoding="utf-8").splitlines()
    assert [line for line in shown if line not in page and not line.startswith("```")] == []
