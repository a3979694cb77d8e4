"""Threads, processes and Ctrl-C, on both engines."""

import os
import subprocess
import sys
import time

import pytest

from engines import on_both_engines, run_scenario, script

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs fork and POSIX signals")


@on_both_engines
def test_eight_threads_make_the_first_call_at_once(tmp_path, engine):
    code = """
    from concurrent.futures import ThreadPoolExecutor
    together = threading.Barrier(8)
    def work(k):
        together.wait()
        return {check(k + i) for i in range(1, 20)}
    with ThreadPoolExecutor(8) as pool:
        print(*set.union(*pool.map(work, range(8))), check())
    """
    assert run_scenario(tmp_path, engine, code).split() == [engine, engine]


@on_both_engines
def test_pools_started_after_r_exchange_pickled_fits(tmp_path, engine):
    code = """
    import multiprocessing, operator
    fit = pybsr.fit(X)
    for method in ("fork", "spawn"):
        with multiprocessing.get_context(method).Pool(2 if method == "fork" else 1) as pool:
            fits = pool.map(pybsr.fit, [X] * 4, chunksize=1)
            assert {(one.loglik, one.engine) for one in fits} == {(fit.loglik, fit.engine)}
            assert str(pool.apply(operator.methodcaller("summary"), [fit])) == str(fit.summary())
        print(check())
    """
    assert run_scenario(tmp_path, engine, code).split() == [engine, engine]


@on_both_engines
def test_a_fork_while_another_thread_is_in_r(tmp_path, engine):
    code = """
    warnings.filterwarnings("ignore", ".*multi-threaded")
    bridge.remember("answer", "assign", x="answer", value=42)
    busy = "file.create('began'); while (!file.exists('stop')) Sys.sleep(0.01)"
    thread = threading.Thread(target=in_r, args=[busy])
    thread.start()
    wait_for("began")
    if os.fork() == 0:
        print(check(), bridge.call("get", x="answer"))
        sys.exit()
    assert os.wait()[1] == 0
    write("stop", "")
    thread.join()
    print(check())
    """
    assert run_scenario(tmp_path, engine, code).split() == ["rscript", "42.0", engine]


@on_both_engines
def test_ctrl_c_stops_r_promptly_and_the_next_call_works(tmp_path, engine):
    code = """
    signal.signal(signal.SIGINT, signal.default_int_handler)
    fit = pybsr.fit(pybsr.datasets.load("carbon_fibres"), "csnbs")
    bridge.remember("answer", "assign", x="answer", value=42)
    for work in (
        lambda: fit.confint(method="bootstrap", replicates=10**6, seed=1),
        lambda: in_r("repeat try(sqrt(2))"),
        lambda: in_r("Sys.sleep(100)"),
    ):
        threading.Timer(0.4, os.kill, [os.getpid(), signal.SIGINT]).start()
        began = time.monotonic()
        try:
            work()
        except KeyboardInterrupt:
            print(time.monotonic() - began - 0.4)
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
        assert bridge.call("get", x="answer") == 42
        check()
    """
    delays = [float(delay) for delay in run_scenario(tmp_path, engine, code).split()]
    assert len(delays) == 3
    assert max(delays) < 2


def running_with(text):
    """The processes whose command line holds `text`."""
    listing = subprocess.run(
        ["ps", "-Aww", "-o", "args"], capture_output=True, text=True, check=True
    )
    return [line for line in listing.stdout.splitlines() if text in line]


def eventually(condition):
    deadline = time.monotonic() + 60
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.05)
    return condition()


def test_a_busy_worker_and_its_files_go_when_python_is_killed(tmp_path):
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    code = "in_r(\"file.create('began'); repeat sqrt(2)\")"
    environment = {**os.environ, "PYBSR_ENGINE": "rscript", "TMPDIR": str(scratch)}
    with subprocess.Popen([sys.executable, script(tmp_path, code)], env=environment) as python:
        try:
            assert eventually((tmp_path / "began").exists)
            assert any("worker.R" in line for line in running_with(str(scratch)))
        finally:
            python.kill()
    assert eventually(lambda: not running_with(str(scratch)))
    assert list(scratch.iterdir()) == []


@on_both_engines
def test_a_normal_exit_leaves_no_process_and_no_file(tmp_path, engine):
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    run_scenario(tmp_path, engine, "check()", TMPDIR=str(scratch))
    assert (running_with(str(scratch)), list(scratch.iterdir())) == ([], [])
