"""The papers' tables: a small version of each, the verdicts and the command."""

import os
import pickle
import subprocess
import tarfile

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
    "chaves:skewness",
    "chaves:spread",
    "chaves:scale",
    "chaves:direct",
    "chaves:centred",
    "chaves:profiles",
    "chaves:posteriors",
    "chaves:densities",
    "chaves:envelopes",
    "naderi:densities",
    "naderi:carbon",
    "naderi:imss",
    "sanchez:estimates",
    "sanchez:landmarks",
    "sanchez:shape",
    "vanegas:shapes",
    "vanegas:hazards",
    "vanegas:chains",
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
    assert f'="{figure.name}"' in (out / "index.html").read_text()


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


def test_the_batched_ecm_takes_the_step_of_the_packages_own():
    found = r("""
      x <- load_dataset("carbon_fibres")$stress
      model <- new_model(get_family("slap_bs"), exact_sample(x))
      start <- c(alpha = 0.3, beta = 2.9001, lambda = -0.2)
      point <- plain_point(model, user_start(model, start))
      theta <- plain_theta(model, skew_laplace_cycle(model, plain_data(model), point))
      list(
        own = c(natural_params(model, rbind(theta), 1L)),
        batched = c(naderi_ecm_rows(rbind(x), rbind(start))$params)
      )
    """)
    np.testing.assert_allclose(found["batched"], found["own"], rtol=1e-5)


def test_the_inferred_simulation_gives_naderis_printed_means():
    means = r("""
      scenario <- list(n = 100, alpha = 0.25, beta = 1, lambda = 1)
      samples <- with_seed(1, naderi_inferred_samples(scenario, 200))
      unname(colMeans(naderi_inferred_fits(samples, scenario)))
    """)
    np.testing.assert_allclose(means, [0.194, 1.190, 0.221], atol=0.04)


def test_each_kind_of_difference_is_told_apart():
    result = pybsr.reproduce(["naderi:2", "sanchez:3", "sanchez:5", "celik:1"])
    kinds = ["wrong value", "rounding", "changed conclusion", ""]
    assert result.verdicts.difference.tolist() == kinds
    cells = result.cells.set_index(["table", "row", "column"])
    assert ((cells.difference != "") == (cells.verdict == "differs")).all()
    assert cells.difference["naderi:2", "gamma_normal", "loglik"] == "misprint"
    changed = cells.index[cells.difference == "changed conclusion"]
    assert list(changed) == [("sanchez:5", "bs_t(3)", "AIC")]
    summary = str(result).split("== Verdicts")[1]
    assert f"sanchez:5: {result.verdicts.reason['sanchez:5']}" in summary
    assert "celik:1:" not in summary
    lines = [line.split() for line in str(result).splitlines()]
    assert ["t(8)", "paper", "4475.490", "4513.322", "1813.099"] in lines


def test_text_stays_text_on_the_page():
    page = r("""paste(collapse = "", item_html(list(
      name = "chaves:2", title = "<b>", verdict = "skipped", remarks = "<script>&", note = "",
      cells = cbind(difference = "", judge_cells(
        cells("<i>", "<u>", 0), data.frame(row = "<i>", column = "<u>", paper = "<0.001")
      ))
    )))""")
    for text in ("<b>", "<script>", "<i>", "<u>", "<0.001"):
        assert text not in page
        assert text.replace("<", "&lt;").replace(">", "&gt;") in page


def command(folder, *arguments, **environment):
    return subprocess.run(
        [find_rscript(), ROOT / "r_src" / "reproduce.R", *arguments],
        cwd=folder,
        env={**os.environ, "PYBSR_DATA": "", **environment},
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
    assert "| alpha | paper | 0.495 | 0.019 | 0.021 |" in (out / "chaves-1.md").read_text()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(["chaves:9"], "'chaves:6'"), (["--ful"], "'--full'"), (["--out"], "needs a value")],
)
def test_a_mistaken_command_says_why_and_writes_nothing(arguments, message, tmp_path):
    done = command(tmp_path, *arguments)
    assert done.returncode == 2
    assert message in done.stderr
    assert not list(tmp_path.iterdir())


@pytest.fixture
def mock_repository(tmp_path):
    """The environment of an R whose only repository is a folder with a mock EstCRM."""
    if r("package_installed('EstCRM') || package_installed('DataSetsUni')"):
        pytest.skip("the real packages are installed")
    package, library = tmp_path / "EstCRM", tmp_path / "library"
    contrib = tmp_path / "repository" / "src" / "contrib"
    for folder in (package / "data", library, contrib):
        folder.mkdir(parents=True)
    index = "Package: EstCRM\nVersion: 1.0\n"
    (contrib / "PACKAGES").write_text(index)
    (package / "DESCRIPTION").write_text(index + "Title: Mock\nLicense: MIT\n")
    (package / "NAMESPACE").touch()
    (package / "data" / "SelfEff.R").write_text("SelfEff <- data.frame(Item4 = c(1, 2, 6))\n")
    with tarfile.open(contrib / "EstCRM_1.0.tar.gz", "w:gz") as archive:
        archive.add(package, "EstCRM")
    profile = tmp_path / "profile.R"
    profile.write_text(
        f"options(repos = '{(tmp_path / 'repository').as_uri()}', pkgType = 'source')\n"
        f".libPaths(c('{library.as_posix()}', .libPaths()))\n"
    )
    return {"R_PROFILE_USER": str(profile)}


def test_missing_data_are_installed_only_on_request(mock_repository, tmp_path):
    tables = ("chaves:3", "naderi:3")
    skipped = command(tmp_path, *tables, **mock_repository).stdout
    repository = (tmp_path / "repository").as_uri()
    assert f"install.packages(c('EstCRM', 'DataSetsUni'), repos = '{repository}')" in skipped
    assert "reverses" not in skipped
    assert not list((tmp_path / "library").iterdir())

    done = command(tmp_path, *tables, "--install-data", **mock_repository)
    assert (done.returncode, done.stderr) == (0, "")
    assert (tmp_path / "library" / "EstCRM").is_dir()
    out = tmp_path / "reproduction"
    assert pd.read_csv(out / "chaves-3.csv", index_col="column").ours["mean"] == 3
    verdicts = pd.read_csv(out / "verdicts.csv", index_col="table")
    assert verdicts.verdict.tolist() == ["differs", "skipped"]
    assert verdicts.reason["naderi:3"].startswith("Installing 'DataSetsUni' failed")
