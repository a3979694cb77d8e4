import json

import pytest
from click.testing import CliRunner

from pybsr._cli import main

from support import ROOT

CARBON = str(ROOT / "r_src" / "extdata" / "carbon_fibres.csv")


def run(*arguments):
    return CliRunner().invoke(main, arguments, catch_exceptions=False)


def test_fit_as_json():
    result = json.loads(run("fit", CARBON, "--family", "slap_bs", "--json").stdout)
    assert result["loglik"] == pytest.approx(-84.4065, abs=1e-4)
    assert (result["params"]["beta"], result["status"]) == (pytest.approx(3.27), "converged")


def test_compare_ranks():
    assert json.loads(run("compare", CARBON, "--json").stdout)[0]["family"] == "slap_bs"


def test_a_wrong_column_lists_the_right_ones():
    result = run("fit", CARBON, "--column", "life")
    assert result.exit_code != 0
    assert "'stress'" in result.stderr


def test_doctor():
    result = run("doctor")
    assert result.exit_code == 0
    assert "converged" in result.stdout
