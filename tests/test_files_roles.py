"""The sample files, from the command line and from Python, against fits by SciPy."""

import json
import re
import shlex
from math import inf

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from layouts import loaded, observations, saved
from scipy import stats

import pybsr
from pybsr._cli import main
from pybsr._data import specify

from support import ROOT

FILES = ROOT / "tests" / "fixtures" / "files"
LEAD = (0.93808, -19.5658)
# The arguments that a file needs, and the lognormal median and log-likelihood.
RIGHT = {
    "count": ({}, 23564, -108.2624),
    "state-table": ({}, 23564, -108.2624),
    "freq": ({}, 45.261, -204.6777),
    "readout": ({}, 416.52, -66.4404),
    "readout-stars": ({}, 416.52, -66.4404),
    "upper-status": ({}, 935.19, -87.1015),
    "two-columns": ({}, 779.2, -47.8507),
    "left-right": ({}, 1249.4, -4.9123),
    "nondetect-marks": ({}, *LEAD),
    "remark": ({}, *LEAD),
    "nondetect-flag": ({"censored": "left"}, *LEAD),
    "nondetect-censored": ({"censored": "left"}, *LEAD),
    "nd": ({"detection_limit": 0.5}, 0.87349, -20.0686),
    "three-words": ({"failed": ["leak", "crack"]}, 576.26, -45.5849),
    "failure-modes": ({}, 672.22, -46.7811),
}


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


def fitted(name, *flags):
    result = run("fit", FILES / f"{name}.csv", "--family", "lognormal", "--json", *flags)
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout)


def as_flags(arguments):
    pairs = [(name, value) for name, given in arguments.items() for value in np.ravel(given)]
    return [part for name, value in pairs for part in (f"--{name.replace('_', '-')}", value)]


def file(name):
    return (FILES / f"{name}.csv").open("rb")


def reading(name, flags=""):
    with file(name) as stream:
        return loaded(stream, flags)


@pytest.mark.parametrize("name", RIGHT)
def test_a_sample_file_gives_the_right_fit(name):
    arguments, median, loglik = RIGHT[name]
    command = fitted(name, *as_flags(arguments))
    model = pybsr.fit(pybsr.read(FILES / f"{name}.csv", **arguments), "lognormal")
    for found in (command, model.to_dict()):
        assert found["params"]["eta"] == pytest.approx(median, rel=2e-4)
        assert found["loglik"] == pytest.approx(loglik, abs=2e-4)
    assert command["data"]["doubts"] == []


@pytest.mark.parametrize(
    ("name", "flag"),
    [
        *((name, "--censored left") for name in ("nondetect-flag", "nondetect-censored")),
        ("nd", "--detection-limit LIMIT"),
        ("runout-first", "--runout AGE"),
        ("three-words", "--failed leak --failed crack"),
        ("dates", "--as-of YYYY-MM-DD"),
    ],
)
def test_a_file_that_cannot_be_settled_names_its_flag(name, flag):
    result = run("fit", FILES / f"{name}.csv")
    assert (result.exit_code, result.stdout) == (1, "")
    assert flag in result.stderr


def test_runouts_in_the_first_rows_are_data():
    found = observations(reading("runout-first", "--runout 2e5")[1])
    assert (found[2e5, inf], sum(found.values())) == (2, 7)


def test_dates_become_ages_in_days():
    found = observations(reading("dates", "--as-of 2023-06-30")[1])
    assert set(found) == {(422, 422), (889, 889), (1202, inf), (206, 206), (873, 873), (907, inf)}


@pytest.mark.parametrize(
    ("name", "flags"),
    [
        ("count", "--column hours"),
        ("count", "--formula 'Surv(hours, status) ~ 1'"),
        ("upper-status", "--upper 'end time'"),
        ("upper-status", "--column 'last inspected' --upper 'end time' --event status"),
        ("readout", "--column start"),
        ("readout", "--column end --weights count"),
        ("two-columns", "--column failures"),
    ],
)
def test_naming_one_column_does_not_lose_the_others(name, flags):
    assert fitted(name, *shlex.split(flags))["loglik"] == pytest.approx(RIGHT[name][2], abs=2e-4)


def test_counts_go_with_a_response_in_r_code():
    result = fitted("count", "--formula", "Surv(hours, status == 'F') ~ 1")
    assert result["loglik"] == pytest.approx(RIGHT["count"][2], abs=2e-4)
    assert (result["data"]["units"], result["data"]["censored"]) == (200, 190)


def test_the_roles_come_first_and_count_units():
    printed = run("fit", FILES / "readout.csv").stderr
    assert re.match(r"Columns:\n +start +interval start +50 units.*\n +end +interval end", printed)
    assert "24 of 50 units failed" in printed
    account, _ = reading("state-table")
    assert [role["role"] for role in account["roles"]] == ["count", "status", "time", "unused"]
    assert (account["read"], account["units"], account["censored"]) == (7, 200, 190)


def test_failure_modes_are_said_to_be_pooled_and_can_be_taken_apart():
    (note,) = (note for note in reading("failure-modes")[0]["notes"] if "Pooled" in note)
    flag = re.search(r"--failed \w+", note)[0]
    failures = [t for t, end in observations(reading("failure-modes", flag)[1]) if end == t]
    assert failures == [120, 410, 880]


def test_groups_far_apart_are_named_with_a_formula_that_works():
    (sentence,) = fitted("groups")["data"]["unused"]
    assert "lowest for 'A' and highest for 'B'" in sentence
    result = fitted("groups", *shlex.split(re.search(r"--formula '.*'", sentence)[0]))
    logs = np.log(pd.read_csv(FILES / "groups.csv").set_index("supplier")["hours"])
    assert result["params"]["supplierB"] == pytest.approx(logs["B"].mean() - logs["A"].mean())
    assert result["data"]["unused"] == []


def test_groups_that_are_alike_are_seldom_named():
    rng, named = np.random.default_rng(1), 0
    for _ in range(40):
        rows = [f"{t:.2f},{g}" for t, g in zip(rng.lognormal(5, 1, 30), "ABC" * 10, strict=True)]
        named += len(loaded(" / ".join(["hours,supplier", *rows]))[0]["unused"])
    assert named <= 3


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("cycles / 10 / 22 / 31 / 47 / 90 / 90 / 90", "--runout 90"),
        ("stress,N / 300,52000 / 280,61000 / 260,88000 / 240,1e7", "--runout 10000000"),
        ("conc / 0.25 / 0.25 / 0.25 / 0.7 / 1.3 / 2.2 / 4.1", "--detection-limit"),
        ("cycles,notes / 52, / 61,grip / 90,test stopped with no failure", "--ignore notes"),
        ("analyte,result / lead,0.5 / zinc,25 / lead,0.9 / zinc,31", "several analytes"),
        ("hours,status,qty / 10,F, / 20,F, / 30,S,", "'qty' is empty"),
        ("hours / 12 / 26 / 41 /  / 17 units were still running at 100 h", "did not fail"),
        ("hours,failures / 10,1 / 22,2 / 31,1", "--on-test"),
        ("hours,tila / 10,rikki / 22,ehjä / 31,rikki", "--event tila"),
        ("id,time,status / 1,5,1 / 1,9,1 / 2,4,1 / 2,12,0", "repeated events"),
        ("unit,failure time / a,10 / b, / c,31", "--runout"),
    ],
)
def test_a_reading_that_may_be_wrong_is_a_doubt(text, says):
    (doubt,) = loaded(text)[0]["doubts"]
    assert says in doubt


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("hours,status,count / 10,F,1 / 20,F, / 30,S,4", "line 3 is blank"),
        ("result,unit / 1.5,mg/L / 900,ug/L / 2.5,mg/L", "several units"),
        ("hours,event / 10,Interval / 20,Right", "line 2 is 'Interval'"),
        ("hours,mode / 10,seal / 20,suspended / 30,suspnded", "Which of them mean a failure"),
        ("installed,failed / 2020-03-01,2020-01-01 / 2020-01-01,2020-05-01", "before 'installed'"),
        ("well,lead / A,pending / B,pending / C,0.7 / D,0.9 / E,2", "line 2 is 'pending'"),
        ("Failures / 120 / 260 / 410 / Suspensions / 500 / 600", "a column of its own"),
        ("y,n / 17,24 / 29,29 / 1,12", "Is the column 'n' a count"),
        ("tila,kesto / A,rikki / B,7 / C,9", "line 2 is 'rikki'"),
    ],
)
def test_a_table_that_cannot_be_read_rightly_stops(text, says):
    with pytest.raises(pybsr.DataError, match=says):
        loaded(text)


def test_stacking_is_advised_only_for_a_block_of_like_numbers():
    for text, is_advised in (("a,b / 11,14 / 13,12", True), ("a,b / 11,1400 / 13,1200", False)):
        with pytest.raises(pybsr.DataError) as error:
            loaded(text)
        assert ("--stack" in str(error.value)) == is_advised


def test_a_table_is_judged_as_it_is_after_an_edit():
    table = pybsr.read(FILES / "count.csv")
    table["hours"] /= 1000
    model = pybsr.fit(table[table["hours"] > 0.2], "lognormal")
    rows = table.iloc[1:]
    expected = pybsr.fit(
        rows["hours"], "lognormal", event=rows["status"] == "F", weights=rows["qty"]
    )
    assert (model.nobs, model.loglik) == (199, pytest.approx(expected.loglik))


def test_a_status_that_read_converted_keeps_its_meaning():
    table = pybsr.read(saved("t,censored / 5,0 / 7,1 / 9,0"), event="censored", failed=0)
    assert observations(specify(table)) == {(5, 5): 1, (7, inf): 1, (9, 9): 1}


def test_the_verbs_take_a_path_and_name_its_lines(tmp_path):
    assert pybsr.compare(FILES / "count.csv", ["lognormal"])["loglik"].iloc[0] == pytest.approx(
        RIGHT["count"][2], abs=2e-4
    )
    (tmp_path / "zero.csv").write_text("failures,suspensions\n5,8\n0,9\n7,\n")
    with pytest.raises(pybsr.DataError, match="line 3 is 0"):
        pybsr.fit(str(tmp_path / "zero.csv"))


def test_an_open_question_is_raised_by_the_verb():
    table = pybsr.read(FILES / "nondetect-flag.csv")
    assert table.attrs["roles"] == []
    with pytest.raises(pybsr.DataError, match=r"censored='left'.*pybsr\.read"):
        pybsr.fit(table)


def test_python_warns_of_groups_and_of_roles_that_a_call_leaves_out():
    table = pybsr.read(FILES / "groups.csv")
    with pytest.warns(pybsr.DataWarning, match="'~ supplier'"):
        pybsr.fit(table)
    assert "supplierB" in pybsr.fit("~ supplier", data=table).params
    with pytest.warns(pybsr.DataWarning, match="Did not use 'qty'"):
        pybsr.fit("hours", "weibull", data=pybsr.read(FILES / "count.csv"), event="status")


@pytest.mark.parametrize(
    "event",
    [
        ["F", "F", "S", "F"],
        np.array(["Failed", "failed ", "runout", "FAILED"]),
        pd.Series(["dead", "dead", "alive", "dead"], dtype="category"),
        pd.Series(["no", "no", "yes", "no"], name="censored"),
        ("seal", "shaft", "suspended", "seal"),
    ],
    ids=range(5),
)
def test_event_takes_the_words_of_a_status_column(event):
    times = [12, 19, 31, 44]
    assert pybsr.fit(times, event=event).loglik == pybsr.fit(times, event=[1, 1, 0, 1]).loglik


@pytest.mark.parametrize("word", ["leak", "left-censored"])
def test_event_refuses_a_word_that_is_neither(word):
    with pytest.raises(pybsr.DataError, match=f"row 3 is '{word}'"):
        pybsr.fit([12, 19, 31, 44], event=["F", "S", word, "F"])


def test_an_anova_uses_counts_and_refuses_censoring(tmp_path):
    path = tmp_path / "groups.csv"
    path.write_text("lot,y,count\na,1,2\na,3,1\nb,4,1\nb,7,2\na,2,1\nb,5,1\n")
    result = json.loads(run("anova", path, "--group", "lot", "--skew", "0", "--json").stdout)
    expected = stats.f_oneway([1, 1, 3, 2], [4, 7, 7, 5])
    assert result["statistic"] == pytest.approx(expected.statistic)
    path.write_text("lot,y,status\na,1,F\na,3,F\nb,4,F\nb,7,S\na,2,F\nb,5,F\n")
    assert "--ignore status" in run("anova", path, "--group", "lot").stderr
    assert run("anova", path, "--group", "lot", "--skew", "0", "--ignore", "status").exit_code == 0


def test_a_report_shows_the_same_reading_from_a_path_and_from_a_command(tmp_path):
    settings = {"families": ["lognormal"], "replicates": 0}
    pybsr.report(FILES / "groups.csv", tmp_path / "verb.html", **settings)
    flags = ["--families", "lognormal", "--replicates", "0", "--report", tmp_path / "command.html"]
    run("compare", FILES / "groups.csv", *flags)
    for name in ("verb", "command"):
        page = (tmp_path / f"{name}.html").read_text("utf-8")
        assert "<code>supplier</code> as group" in page
        assert "splits the data into very different groups" in page
