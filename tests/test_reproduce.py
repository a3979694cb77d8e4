"""The papers' tables: a small version of each, the verdicts and the command."""

import os
import pickle
import subprocess

import numpy as np
import pandas as pd
import pytest

import pybsr
from pybsr.bridge.locate import find_rscript

from support import ROOT, r

PRINTED = ROOT / "r_src" / "extdata" / "papers"
TABLES = {"chaves": 6, "naderi": 3, "celik": 8, "sanchez": 5, "vanegas": 3}
NAMES = [f"{paper}:{k}" for paper, count in TABLES.items() for k in range(1, count + 1)]
FIGURES = [
    "chaves:profiles",
    "chaves:densities",
    "chaves:envelopes",
    "naderi:carbon",
    "naderi:imss",
    "sanchez:shape",
    "vanegas:upsilon",
    "vanegas:density",
]

# Computed apart from this package, in SciPy: maxima by many starts, posteriors by quadrature.
# Each is (row, column, value, tolerance, verdict on the printed value).
INDEPENDENT = {
    "chaves:3": [("Item4", "kurtosis", 7.7817, 1e-4, "agrees")],
    "chaves:4": [
        ("csnbs beta", "sd", 0.077, 0.003, "differs"),
        ("bs", "dic", 1250.8, 0.2, "differs"),
    ],
    "chaves:5": [("price", "SD", 137.041, 1e-3, "differs")],
    "chaves:6": [("csnbs", "dic", 3434.8, 0.3, "differs")],
    "naderi:2": [
        ("bs", "loglik", -100.1875, 1e-4, "agrees"),
        ("snbs", "loglik", -91.0470, 1e-4, "differs"),
    ],
    "naderi:3": [("snt_bs", "loglik", -1042.6048, 1e-4, "differs")],
    "vanegas:2": [
        ("ebs", "eta SE", 427.07, 0.01, "agrees"),
        ("gengamma", "deviance", 3919.575, 1e-3, "differs"),
    ],
    "vanegas:3": [("ebs zeta", "sd", 0.52, 0.03, "differs")],
}


def small(name, out=None):
    result = pybsr.reproduce(name, replicates=2, out=out)
    if result.verdicts.verdict[name] == "skipped":
        pytest.skip(result.verdicts.note[name])
    return result


def test_the_largest_table_runs_at_its_first_sample_size():
    cells = r("""
      run <- list(replicates = 2, seed = 1, tally = identity)
      printed <- read_printed("vanegas:1")
      judge_cells(vanegas_simulation(run, 50), printed[startsWith(printed$column, "n=50 "), ])
    """)
    assert len(cells["ours"]) == 40
    assert np.isfinite(cells["ours"]).all()


@pytest.mark.parametrize("name", [name for name in NAMES if name != "vanegas:1"])
def test_every_printed_value_gets_one_of_ours(name):
    cells = small(name).cells.set_index(["row", "column"])
    printed = pd.read_csv(PRINTED / f"{name.replace(':', '-')}.csv", dtype=str, index_col="row")
    judged = cells[cells.verdict != "not printed"]
    assert judged.paper.to_dict() == printed.stack().dropna().to_dict()
    assert np.isfinite(judged.ours).mean() > 0.7
    for row, column, value, tolerance, verdict in INDEPENDENT.get(name, []):
        assert cells.ours[row, column] == pytest.approx(value, abs=tolerance)
        assert cells.verdict[row, column] == verdict


@pytest.mark.parametrize("name", FIGURES)
def test_a_figure_is_drawn_and_linked(name, tmp_path):
    out = tmp_path / "100% done"
    small(name, out)
    stem = name.replace(":", "-")
    (figure,) = [path for path in out.glob(f"{stem}.*") if path.suffix in (".png", ".pdf")]
    assert figure.stat().st_size > 4000
    assert f"]({figure.name})" in (out / f"{stem}.md").read_text()


@pytest.mark.parametrize(
    ("paper", "ours", "mcse", "share", "verdict"),
    [
        ("0.250", 0.251, 0, 1, "agrees"),
        ("0.250", 0.2512, 0, 1, "differs"),
        ("0.25", 0.2512, 0, 1, "agrees"),
        ("2.5e2", 259, 0, 1, "agrees"),
        ("0.250", 0.300, 0.01, 1, "within Monte Carlo error"),
        ("0.250", 0.300, 0.01, 0.01, "differs"),
        ("<0.001", 0.0002, 0, 1, "agrees"),
        ("<0.001", 0.0015, 0, 1, "differs"),
        (">-0.001", -0.002, 0.001, 1, "within Monte Carlo error"),
        ("0.250", np.nan, np.nan, 1, "differs"),
    ],
)
def test_the_verdict_follows_the_stated_rule(paper, ours, mcse, share, verdict):
    code = """judge_cells(
      cells("a", "b", ours, mcse), data.frame(row = "a", column = "b", paper = paper), share
    )$verdict"""
    assert r(code, paper=paper, ours=ours, mcse=mcse, share=share) == verdict


def test_only_the_verdicts_read_the_printed_values():
    sources = {path.name: path.read_text() for path in (ROOT / "r_src").glob("*/*.R")}
    assert [name for name, text in sources.items() if '"papers"' in text] == ["verdicts.R"]
    assert [name for name, text in sources.items() if "read_printed(" in text] == ["reproduce.R"]


def test_a_reproduction_pickles_and_displays():
    result = pickle.loads(pickle.dumps(pybsr.reproduce(["naderi:2", "chaves:profiles"])))
    assert "-144.5915" in str(result)
    assert "-144.5915" in result._repr_html_()
    assert result.verdicts.verdict.tolist() == ["differs", "not drawn"]


def command(folder, *arguments):
    return subprocess.run(
        [find_rscript(), ROOT / "r_src" / "reproduce.R", *arguments],
        cwd=folder,
        env={**os.environ, "PYBSR_DATA": ""},
        capture_output=True,
        text=True,
        check=False,
    )


def test_the_command_goes_on_past_missing_data(tmp_path):
    if r("package_installed('EstCRM')"):
        pytest.skip("the self-efficacy data are installed")
    done = command(tmp_path, "chaves:3", "chaves:1", "--replicates=3", "--out", "my tables")
    assert (done.returncode, done.stderr) == (0, "")
    said = " ".join(done.stdout.split())
    assert 'install.packages("EstCRM")' in said
    assert "3 replicates a scenario; --full uses 1000" in said
    out = tmp_path / "my tables"
    assert pd.read_csv(out / "verdicts.csv").verdict[0] == "skipped"
    assert pd.read_csv(out / "chaves-1.csv").paper[0] == 0.495
    assert "| alpha | mean | 0.495 |" in (out / "chaves-1.md").read_text()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(["chaves:9"], "'chaves:6'"), (["--ful"], "'--full'"), (["--out"], "needs a value")],
)
def test_a_mistaken_command_says_why_and_writes_nothing(arguments, message, tmp_path):
    done = command(tmp_path, *arguments)
    assert done.returncode == 2
    assert message in done.stderr
    assert not list(tmp_path.iterdir())
