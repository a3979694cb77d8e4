"""Workers, plans and checkpoints change nothing in a study's result."""

import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from pandas.testing import assert_frame_equal

import pybsr
from pybsr.bridge.locate import find_rscript

from support import ROOT, r

SCENARIOS = {"n": [10, 20], "alpha": 0.5, "beta": 2}
STUDY = {"replicates": 12, "block_size": 5, "seed": 7}
PROCESS = "function(data, scenario) c(pid = Sys.getpid())"


def needs(package):
    if not r("package_installed(package)", package=package):
        pytest.skip(f"the R package {package} is not installed")


def running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, check=False)
    return state.stdout.strip()[:1] not in (b"", b"Z")


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def test_two_workers_give_the_same_result_and_then_end():
    needs("future.apply")
    options = {**STUDY, "estimators": {"bs": "bs", "process": PROCESS}, "summary": False}
    one, two = (pybsr.simulate(SCENARIOS, workers=count, **options) for count in (1, 2))
    assert_frame_equal(one[one.method == "bs"], two[two.method == "bs"], check_exact=True)
    workers = set(two.estimate[two.target == "pid"].astype(int))
    assert len(workers - set(one.estimate)) == 2
    wait_until(lambda: not any(map(running, workers)))


def test_an_error_on_a_worker_keeps_its_kind():
    needs("future.apply")
    with pytest.raises(ValueError, match="needs its own name"):
        pybsr.simulate(SCENARIOS, estimators="function(data, scenario) 1:2", workers=2, **STUDY)


USER_SCRIPT = """
source(commandArgs(TRUE)[1])
width <- 2
add_family("mine", function(z) dlogis(z, 0, width, log = TRUE), link = "bs")
shift <- 3
shifted <- function(x) x + shift
own <- function(data, scenario) c(coef(fit(shifted(data))), pid = Sys.getpid())
study <- function(...) {
  simulate_study(
    list(n = 10, alpha = 0.5, beta = 2), "mine", list("mine", own = own),
    replicates = 4, block_size = 2, seed = 1, summary = FALSE, ...
  )
}
alone <- study()
stopifnot(!isNamespaceLoaded("future"), alone$status != "failed")
PLAN
set.seed(1)
before <- list(.Random.seed, class(future::plan()))
apart <- study()
pid <- alone$target == "pid"
stopifnot(
  identical(alone[!pid, ], apart[!pid, ]),
  length(setdiff(apart$estimate[pid], Sys.getpid())) == 2,
  identical(before, list(.Random.seed, class(future::plan())))
)
"""


@pytest.mark.parametrize(
    ("package", "plan"),
    [
        (
            "future.apply",
            "nodes <- parallel::makePSOCKcluster(c('localhost', 'localhost'))\n"
            "future::plan(future::cluster, workers = nodes)",
        ),
        ("future.batchtools", "future::plan(future.batchtools::batchtools_local)"),
    ],
    ids=["socket-cluster", "batchtools"],
)
def test_a_plan_carries_the_users_family_and_workspace(package, plan, tmp_path):
    needs(package)
    (tmp_path / "study.R").write_text(USER_SCRIPT.replace("PLAN", plan))
    command = [find_rscript(), "study.R", ROOT / "r_src" / "load.R"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr


def test_a_plan_from_python_is_used_and_put_back():
    needs("future.apply")
    plan = "future::tweak(future::multisession, workers = 2)"
    raw = pybsr.simulate(SCENARIOS, estimators=PROCESS, plan=plan, summary=False, **STUDY)
    workers = set(raw.estimate.astype(int))
    assert len(workers) == 2
    assert r("inherits(future::plan(), 'sequential')")
    wait_until(lambda: not any(map(running, workers)))


@pytest.mark.parametrize("workers", [1, 2])
def test_a_killed_run_resumes_to_the_same_result(workers, tmp_path):
    needs("future.apply")
    slow, folder = tmp_path / "slow", tmp_path / "checkpoint"
    slow.mkdir()
    estimator = f"""function(data, scenario) {{
      if (dir.exists('{slow}')) {{ file.create(file.path('{slow}', Sys.getpid())); Sys.sleep(0.1) }}
      c(beta = median(data))
    }}"""
    options = {"estimators": estimator, "replicates": 600, "block_size": 10, "seed": 1}
    call = f"pybsr.simulate({SCENARIOS}, workers={workers}, checkpoint='{folder}', **{options})"
    with subprocess.Popen([sys.executable, "-c", f"import pybsr; {call}"]) as process:
        try:
            wait_until(lambda: len(list(folder.glob("block-*"))) >= 2)
        finally:
            os.kill(process.pid, signal.SIGKILL)
    processes = [path.name for path in slow.iterdir()]
    assert len(processes) == workers
    wait_until(lambda: not any(map(running, processes)), seconds=30)

    shutil.rmtree(slow)
    kept = {path: path.stat().st_mtime_ns for path in folder.glob("block-*")}
    assert len(kept) < 120
    resumed = pybsr.simulate(SCENARIOS, checkpoint=folder, **options)
    assert_frame_equal(resumed, pybsr.simulate(SCENARIOS, **options), check_exact=True)
    assert kept == {path: path.stat().st_mtime_ns for path in kept}


def test_a_checkpoint_extends_and_mends(tmp_path):
    pybsr.simulate(SCENARIOS, checkpoint=tmp_path, **STUDY)
    damaged = tmp_path / "block-1-of-5.rds"
    damaged.write_bytes(damaged.read_bytes()[:100])
    longer = {**STUDY, "replicates": 23}
    resumed = pybsr.simulate(SCENARIOS, checkpoint=tmp_path, **longer)
    assert_frame_equal(resumed, pybsr.simulate(SCENARIOS, **longer), check_exact=True)


def trimmed(share):
    return f"trim <- {share}; function(data, scenario) c(beta = mean(data, trim))"


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"seed": 8}, "seed"),
        ({"block_size": 4}, "block_size"),
        ({"scenarios": {**SCENARIOS, "alpha": 0.6}}, "scenarios"),
        ({"estimators": trimmed(0.2)}, "methods"),
    ],
)
def test_a_checkpoint_from_other_settings_is_refused(change, named, tmp_path):
    study = {**STUDY, "scenarios": SCENARIOS, "estimators": trimmed(0.1), "checkpoint": tmp_path}
    pybsr.simulate(**study)
    with pytest.raises(ValueError, match=f"different settings: '{named}'"):
        pybsr.simulate(**{**study, **change})


def test_a_checkpoint_notices_a_family_declared_again(tmp_path):
    code = """
    on.exit(rm("mine", envir = built_families))
    lapply(c(1, 1, 2), function(width) tryCatch({
      add_family("mine", function(z) dlogis(z, 0, width, log = TRUE), link = "bs")
      scenarios <- list(n = 9, alpha = 1, beta = 1)
      simulate_study(scenarios, "mine", replicates = 2, seed = 1, checkpoint = folder)$target[1]
    }, pybsr_argument_error = conditionMessage))
    """
    first, again, other = r(f"(function() {{{code}}})()", folder=str(tmp_path))
    assert first == again == "alpha"
    assert "different settings: 'families'" in other


def test_other_formats_and_other_files_are_left_alone(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    with pytest.raises(ValueError, match="other files"):
        pybsr.simulate(SCENARIOS, checkpoint=tmp_path, **STUDY)
    r("saveRDS(list(format = 2L), path)", path=str(tmp_path / "settings.rds"))
    with pytest.raises(ValueError, match="has format 2"):
        pybsr.simulate(SCENARIOS, checkpoint=tmp_path, **STUDY)


def test_format_1_still_resumes(tmp_path):
    fixture = Path(__file__).parent / "fixtures" / "checkpoint-1"
    folder = shutil.copytree(fixture, tmp_path / "checkpoint")
    kept = {path: path.stat().st_mtime_ns for path in folder.iterdir()}
    resumed = pybsr.simulate(SCENARIOS, checkpoint=folder, **STUDY)
    assert_frame_equal(resumed, pybsr.simulate(SCENARIOS, **STUDY), rtol=1e-6)
    assert kept == {path: path.stat().st_mtime_ns for path in kept}
