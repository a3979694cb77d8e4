"""The manual's examples run, its links lead somewhere, and it lists the public names."""

import re
import sys

import pytest

import pybsr

import pages
from support import ROOT

MANUAL = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
PAGES = [*MANUAL, ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("vignettes/**/*.md"))]


def text(page):
    return page.read_text(encoding="utf-8")


def name(page):
    return page.relative_to(ROOT).as_posix()


def with_examples(language):
    return [page for page in MANUAL if pages.code(text(page), language)]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", pages.prose(text(page)), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def resolves(link, page):
    file, _, anchor = link.partition("#")
    target = page.parent / file if file else page
    return target.exists() and (not anchor or anchor in anchors(target))


def test_blocks_are_taken_by_language_and_keep_their_line_numbers():
    page = "Text\n```python\na\n```\n```r\nb\n```\n```python\nc\nd\n```\n"
    assert pages.code(page, "python") == "\n\na\n\n\n\n\n\nc\nd\n"
    assert pages.code(page, "r") == "\n\n\n\n\nb\n"


@pytest.mark.parametrize("page", with_examples("python"), ids=name)
def test_the_python_examples_run(page, tmp_path):
    (tmp_path / "example.py").write_text(pages.code(text(page), "python"), encoding="utf-8")
    pages.run([sys.executable, "example.py"], tmp_path, MPLBACKEND="agg", PYBSR_DATA="")


@pytest.mark.parametrize("page", with_examples("r"), ids=name)
def test_the_r_examples_run(page, tmp_path):
    pages.run_r(pages.code(text(page), "r"), tmp_path)


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_relative_links_resolve(page):
    links = re.findall(r"\]\((?!\w+:)([^)\s]+)\)", pages.prose(text(page)))
    assert [link for link in links if not resolves(link, page)] == []


def test_every_public_name_is_listed():
    listed = re.findall(r"`(\w+)`", text(ROOT / "docs" / "api.md"))
    assert set(pybsr.__all__) - set(listed) == set()
