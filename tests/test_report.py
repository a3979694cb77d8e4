import base64
import os
from html.parser import HTMLParser
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

import pybsr
from pybsr._cli import main

from support import X, dataset, r

QUICK = {"families": ["lognormal", "weibull"], "replicates": 0}


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.text, self.blocks, self._block = [], "", {}, None
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))
        self._block = dict(attrs).get("id")

    def handle_endtag(self, tag):
        self._block = None

    def handle_data(self, data):
        self.text += data
        if self._block:
            self.blocks[self._block] = data

    @property
    def pictures(self):
        sources = [attrs["src"] for tag, attrs in self.tags if tag == "img"]
        return [ElementTree.fromstring(base64.b64decode(s.split(",")[1])) for s in sources]


def repeated_lives(page):
    """The estimates that the page's Python and its R each give."""
    scope = {}
    exec(page.blocks["python-data"] + "\n" + page.blocks["python"], scope)
    code = page.blocks["r-data"] + page.blocks["r"].replace("library(pybsr)", "")
    return scope["lives"]["estimate"].to_numpy(), r(code + "\nlives$estimate")


def test_the_page_stands_alone_and_leads_with_the_conclusion(tmp_path):
    stress, path = dataset("carbon_fibres", "stress"), tmp_path / "page.html"
    page = Page(pybsr.report(stress, path, "bs", families=["bs", "weibull"], replicates=39))
    headings = ["Conclusion", "Plots", "Families", "To repeat it"]
    places = [page.text.index(f"\n{heading}\n") for heading in headings]
    assert places == sorted(places)
    for words in ("Do not rely on this", "depart from the fitted", "far better, by 28.2"):
        assert words in page.text
    links = [attrs[name] for _, attrs in page.tags for name in ("src", "href") if name in attrs]
    assert len(page.pictures) == 5
    assert all(link.startswith("data:") for link in links)


@pytest.mark.parametrize("name", ["<script>alert(1)</script>", "=1+1", 'x); stop("no")', "$\\é' $"])
def test_a_name_stays_text_in_the_page_and_its_calls(name, tmp_path):
    event = [1, 1, 0, 1, 1, 1]
    page = Page(
        pybsr.report(
            pd.Series(X, name=name), tmp_path / "p.html", event=event, wording="lives", **QUICK
        )
    )
    assert f"Life analysis of {name}" in page.text
    assert "script" not in {tag for tag, _ in page.tags}
    assert name in "".join(page.pictures[0].itertext())
    assert "Only 5 of the units failed" in page.text
    expected = pybsr.average(X, QUICK["families"], event=event).quantile([0.01, 0.1, 0.5])
    for lives in repeated_lives(page):
        np.testing.assert_allclose(lives, expected["estimate"])


def test_a_regression_beyond_its_data(tmp_path):
    data = dataset("etch_rate").assign(lot=pd.Categorical(['b"', "a"] * 10, ['b"', "a"]))
    at = {"power": 100, "lot": "a"}
    formula, path = "etch_rate ~ log(power) + lot", tmp_path / "page.html"
    page = Page(
        pybsr.report(
            formula, path, "lognormal", data=data, newdata=at, p=0.1, wording="lives", **QUICK
        )
    )
    assert "power was tested from 160 to 220" in page.text
    assert "Life against stress" in page.text
    expected = pybsr.fit(formula, "lognormal", data=data).distribution_at(at).ppf(0.1)
    for lives in repeated_lives(page):
        np.testing.assert_allclose(lives, expected)


def test_the_calls_repeat_every_answer(tmp_path):
    lives = np.random.default_rng(2).lognormal(3, 0.4, 40)
    data = {"x": np.minimum(lives, 22), "event": lives < 22}
    asked = {"p": 0.1, "side": "upper", "age": 15, "horizon": [5, 10], **QUICK, "replicates": 19}
    page = Page(pybsr.report(path=tmp_path / "page.html", **data, **asked))
    average = pybsr.average(families=QUICK["families"], **data)
    expected = average.quantile(0.1, age=15)["estimate"]
    for found in repeated_lives(page):
        np.testing.assert_allclose(found, expected)
    assert f"B10 life left is {expected.iloc[0] - 15:.2f}"[:-1] in page.text
    assert (
        f"(95% upper prediction bound {average.forecast(5, side='upper').iloc[0, 2]:.0f})"
        in page.text
    )


def test_a_fit_with_no_maximum_gives_no_lives(tmp_path):
    path = tmp_path / "page.html"
    arguments = ["fit", "--weights", "n", "--report", str(path)]
    result = CliRunner().invoke(main, arguments, input="t,status,n\n2,1,1\n5,1,1\n9,1,1\n10,0,200")
    page = Page(path)
    assert result.exit_code == 3
    assert "has no usable fit" in page.text
    assert "B10" not in page.text
    assert "Read 4 rows" in page.text
    assert page.blocks["command"].startswith("pybsr fit --weights n")


def test_a_failed_write_leaves_the_old_page(tmp_path, monkeypatch):
    path = tmp_path / "page.html"
    path.write_text("old")

    def full_disk(descriptor):
        raise OSError("No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(OSError, match="No space"):
        pybsr.report(X, path, **QUICK)
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("page.html", "old")]
