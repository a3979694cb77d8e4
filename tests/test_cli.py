import csv
import json
import subprocess
import sys

import numpy as np
import pytest
from click.testing import CliRunner
from scipy import stats

import pybsr
from pybsr._cli import main

from support import ROOT

CARBON = str(ROOT / "r_src" / "extdata" / "carbon_fibres.csv")
ETCH = str(ROOT / "r_src" / "extdata" / "etch_rate.csv")
TIMES = [12, 19, 23, 31, 44, 75]
FAILED = [1, 1, 0, 1, 1, 0]


def run(*arguments, text=None):
    return CliRunner().invoke(main, list(map(str, arguments)), input=text, catch_exceptions=False)


def fitted(text, *flags):
    result = run("fit", "--family", "lognormal", "--json", "--lives", "10", *flags, text=text)
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout)


def table(header, *columns):
    return (
        header
        + "\n"
        + "".join(",".join(map(str, row)) + "\n" for row in zip(*columns, strict=True))
    )


def coded(failed, censored):
    return [failed if flag else censored for flag in FAILED]


def scipy_median(**data):
    return stats.lognorm.fit(stats.CensoredData(**data), floc=0)[2]


@pytest.fixture(scope="module")
def censored_median():
    return scipy_median(uncensored=[12, 19, 31, 44], right=[23, 75])


def test_fit_as_json():
    result = json.loads(run("fit", CARBON, "--family", "slap_bs", "--json").stdout)
    assert result["loglik"] == pytest.approx(-84.4065, abs=1e-4)
    assert (result["params"]["beta"], result["status"]) == (pytest.approx(3.27), "converged")


@pytest.mark.parametrize("codes", [("rikki", "ehjä"), ("x", ""), (7, 9)])
def test_an_unused_column_with_two_values_is_pointed_out(codes):
    result = fitted(table("t,tila", TIMES, coded(*codes)), "--column", "t")
    assert (
        "Did not use 'tila'. If it says which units failed, give --event tila."
        in (result["data"]["notes"])
    )


def test_the_lives_are_the_fitted_quantiles():
    (life,) = fitted(" ".join(map(str, TIMES)))["lives"]
    logs = np.log(TIMES)
    assert life["estimate"] == pytest.approx(np.exp(stats.norm.ppf(0.1, logs.mean(), logs.std())))
    assert life["lower"] < life["estimate"] < life["upper"]


def test_compare_ranks_and_concludes():
    flags = ["--families", "bs,weibull,slap_bs", "--replicates", "19"]
    result = json.loads(run("compare", CARBON, *flags, "--json").stdout)
    assert [row["family"] for row in result["ranking"]] == ["slap_bs", "weibull", "bs"]
    assert result["conclusion"]["trust"] == "sound"
    assert "The 10th percentile is 1.5" in run("compare", CARBON, *flags).stdout


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        (table("hours,status", TIMES, FAILED), []),
        (table("id,Hours,State", range(1, 7), TIMES, coded("F", "S")), []),
        (table("hours,note", TIMES, coded("failed", "Censored")), []),
        (table("hours,IsCensored", TIMES, coded("no", "yes")), []),
        (table("hours,censored", TIMES, coded(0, 1)), ["--failed", "0"]),
        (table("hours,x", TIMES, coded("crack", "end")), ["--event", "X", "--failed", "crack"]),
        (table("t,d", TIMES, FAILED), ["--formula", "Surv(t, D) ~ 1"]),
        (table("t,s", TIMES, coded(2, 1)), ["--formula", "Surv(t, s == 2) ~ 1"]),
        (table("t,u", TIMES, [12, 19, "", 31, 44, ""]), ["--upper", "u"]),
        ("12\n19\n>23\n31\n44\n75+\n", []),
    ],
    ids=range(10),
)
def test_censoring_as_people_write_it(text, flags, censored_median):
    result = fitted(text, *flags)
    assert result["params"]["eta"] == pytest.approx(censored_median, rel=1e-4)
    assert (result["data"]["read"], result["data"]["censored"]) == (6, 2)


def test_left_censored_cells():
    expected = scipy_median(uncensored=[19, 31, 44], left=[12], right=[75])
    assert fitted("<12, 19, 31, 44, >75")["params"]["eta"] == pytest.approx(expected, rel=1e-4)


def test_counts_are_used_unless_they_are_ignored():
    text = "hours,count\n1.5,30\n2,50\n4,20\n"
    assert fitted(text, "--column", "hours")["nobs"] == 100
    assert fitted(text, "--ignore", "count")["nobs"] == 3


def test_the_rows_are_accounted_for_on_standard_error():
    result = run("fit", "--json", text="unit,t\na,12\nb,NA\nc,19\nd,>31\ne,44\nTotal,106\n")
    assert "Read 6 rows of 't': 2 dropped, 1 censored." in result.stderr
    assert "line 3" in result.stderr
    assert json.loads(result.stdout)["nobs"] == 4


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        ("Title\n\nt\n5\nNA\n\n0\n9\n", [], "'t' must be positive, but line 7 is 0"),
        ("t,x\n5,1\n,2\n6,-1\n9,4\n", ["--formula", "t ~ log(x)"], "but line 4 is NaN"),
        ("t,x\n5,1\n7,2O\n6,3\n9,4\n", ["--formula", "t ~ x"], "line 3 is '2O'"),
        ("t,x\n5,1\n7,2\n", ["--formula", "t ~ load"], "The columns are 't', 'x'"),
        ("t,x\n5,1\n7,2\n", ["--column", "life"], "The columns are 't', 'x'"),
        ("t,x\n5,1\n7,2\n", [], "Choose one with --column"),
        ("t,censored\n5,1\n7,0\n", [], "--failed 0 or --failed 1"),
        ("t,kind\n5,F\n7,S\n8,G\n", [], "line 4 is 'G'"),
        ("t,status\n>5,F\n7,S\n8,F\n", [], "line 2 is '>5', which is censored, but"),
        ("t,a,b\n5,F,failed\n7,S,censored\n", [], "Choose one with --event"),
        ('t\n"1,234"\n"2,345"\n', [], '--decimal "."'),
        ("t\n1\n2\n4\n7\n", [], "--skip 5"),
    ],
    ids=range(12),
)
def test_a_problem_with_the_file_names_its_place_or_its_flag(text, flags, message):
    result = run("fit", *flags, text=text)
    assert (result.exit_code, result.stdout) == (1, "")
    assert message in result.stderr


def test_exit_statuses(tmp_path):
    assert run("fit", tmp_path / "absent.csv").exit_code == 1
    assert run("fit", CARBON, "--family", "nonesuch").exit_code == 2
    assert run("fit", CARBON, "--report", tmp_path / "absent" / "page.html").exit_code == 2
    heavy = "t,status,n\n2,1,1\n5,1,1\n9,1,1\n10,0,200\n"
    result = run("fit", "--weights", "n", "--json", text=heavy)
    assert (result.exit_code, json.loads(result.stdout)["status"]) == (3, "no_maximum")
    assert "NaN" not in result.stdout


def test_no_output_overwrites_the_data(tmp_path):
    path = tmp_path / "life.csv"
    path.write_text("1\n2\n5\n")
    assert run("fit", path, "--csv", path).exit_code == 2
    assert path.read_text() == "1\n2\n5\n"


def test_lives_at_a_covariate():
    result = fitted(None, ETCH, "--formula", "Etch_Rate ~ log(POWER)", "--at", "power=150")
    etch = pybsr.datasets.load("etch_rate")
    line = np.polynomial.Polynomial.fit(np.log(etch["power"]), np.log(etch["etch_rate"]), 1)
    sigma = np.std(np.log(etch["etch_rate"]) - line(np.log(etch["power"])))
    expected = np.exp(stats.norm.ppf(0.1, line(np.log(150)), sigma))
    assert result["lives"][0]["estimate"] == pytest.approx(expected)


def test_anova_long_and_wide(tmp_path):
    rates = pybsr.datasets.load("etch_rate")["etch_rate"].to_numpy().reshape(4, 5)
    flags = ["--skew", "0", "--json", "--adjust", "holm"]
    long = json.loads(run("anova", ETCH, *flags, "--plot", tmp_path / "means.png").stdout)
    wide = json.loads(run("anova", "--wide", *flags, text=table("a,b,c,d", *rates)).stdout)
    assert long["statistic"] == pytest.approx(stats.f_oneway(*rates).statistic)
    assert wide["statistic"] == pytest.approx(long["statistic"])
    assert len(long["contrasts"]) == 6
    assert (tmp_path / "means.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("name", ["=1+1", "<script>alert(1)</script>", 'x); stop("no")', "a ~ `b"])
def test_a_name_stays_text_in_r_and_in_a_saved_table(name, tmp_path, censored_median):
    quoted = '"' + name.replace('"', '""') + '"'
    result = fitted(table(f"{quoted},status", TIMES, FAILED), "--column", name)
    assert result["params"]["eta"] == pytest.approx(censored_median, rel=1e-4)

    text = table(f"y,{quoted}", TIMES, [quoted, "@b"] * 3)
    run("anova", "--skew", "0", "--csv", tmp_path / "groups.csv", text=text)
    with (tmp_path / "groups.csv").open(newline="") as saved:
        header, *groups = (row[0] for row in csv.reader(saved))
    inert = "'=1+1" if name == "=1+1" else name
    assert (header, set(groups)) == (inert, {inert, "'@b"})


def test_bayes():
    flags = ["--draws", "2000", "--prior", "alpha=gamma(2, 1)"]
    result = json.loads(run("bayes", CARBON, *flags, "--json").stdout)
    assert result["summary"]["beta"]["mean"] == pytest.approx(2.515, rel=0.02)
    assert result["priors"]["alpha"].startswith("gamma")
    assert "10th percentile" in run("bayes", CARBON, *flags).stdout


def test_reproduce(tmp_path):
    result = json.loads(run("reproduce", "naderi:2", "--out", tmp_path, "--json").stdout)
    assert "agrees" in {cell["verdict"] for cell in result["cells"]}
    assert run("reproduce", "nobody", "--out", tmp_path).exit_code == 2


def test_families():
    assert "Skew-Laplace" in run("families").stdout


def test_doctor():
    result = run("doctor")
    assert result.exit_code == 0
    assert "converged" in result.stdout


def test_help_starts_neither_r_nor_matplotlib():
    command = [sys.executable, "-X", "importtime", "-m", "pybsr", "compare", "--help"]
    result = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.split("|")[-1].strip() for line in result.stderr.splitlines()}
    assert "Examples:" in result.stdout
    assert "click" in imported
    assert not imported & {"rpy2", "matplotlib", "scipy", "openpyxl", "jinja2"}
