"""Values and faults crossing between Python and R."""

import re
from collections import Counter

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import pybsr
from pybsr import bridge
from pybsr.bridge import records

from engines import on_both_engines, run_scenario
from support import ROOT, X, r, run_python


def test_arrays_keep_their_axes():
    array = np.arange(24.0).reshape(2, 3, 4)
    assert r("a[2, 1, 3]", a=array) == array[1, 0, 2]
    assert_array_equal(r("a", a=array), array)


def test_plain_values_return_unchanged():
    value = {
        "é": "ünï",
        "n": None,
        "v": bridge.wire.NamedVector(a=1.0),
        "l": [1.5, True],
        "s": ["a", None],
    }
    assert r("value", value=value) == value


def test_a_frame_keeps_its_types_and_gaps():
    frame = pd.DataFrame(
        {"f": pd.Categorical(["b", None], ["b", "a"]), "n": pd.array([1, None]), "s": ["x", None]}
    )
    assert r("c(levels(d$f), sapply(d, class, USE.NAMES = FALSE)[[2]])", d=frame) == [
        "b",
        "a",
        "numeric",
    ]
    assert r("sum(is.na(d))", d=frame) == 3
    assert r("d[1, ]", d=frame)["f"] == ["b"]


def test_r_errors_and_warnings_are_raised_in_python():
    with pytest.raises(pybsr.RError, match="boom"):
        r("stop('boom')")
    with pytest.warns(pybsr.PybsrWarning, match="careful") as caught:
        assert r("warning('careful'); 1") == 1
    assert caught[0].filename.endswith("support.py")


FIT = f"import pybsr; fit = pybsr.fit({X.tolist()}, 'bs_logistic'); print(fit.engine, fit.loglik)"


def test_the_engines_agree():
    outputs = [run_python(FIT, PYBSR_ENGINE=name).stdout.split() for name in ("rpy2", "rscript")]
    assert [output[0] for output in outputs] == ["rpy2", "rscript"]
    assert outputs[0][1] == outputs[1][1]


def test_an_rpy2_that_cannot_load_r_falls_back_with_one_warning(tmp_path):
    (tmp_path / "rpy2.py").write_text("raise ImportError('undefined symbol: R_getVar')")
    result = run_python(f"{FIT}; pybsr.fit([1, 2])", PYTHONPATH=str(tmp_path), PYBSR_ENGINE="")
    assert result.stdout.startswith("rscript")
    assert result.stderr.count("pip install") == 1


@on_both_engines
def test_progress_is_drawn_on_a_terminal_and_nowhere_else(tmp_path, engine):
    code = """
    import contextlib, io
    bridge.call("report_progress", label="Hidden", done=1, total=2)
    with contextlib.redirect_stderr(io.StringIO()) as terminal:
        terminal.isatty = lambda: True
        bridge.call("report_progress", label="Two words", done=1, total=4)
    print(terminal.getvalue())
    """
    assert run_scenario(tmp_path, engine, code).split() == ["Two", "words", "[########", "]", "25%"]


def test_no_two_r_files_define_the_same_name():
    sources = "\n".join(path.read_text("ascii") for path in (ROOT / "r_src").glob("*/*.R"))
    counts = Counter(re.findall(r"^([^\s#]+) <- ", sources, re.MULTILINE))
    assert counts["fit"] == 1
    assert [name for name, count in counts.items() if count > 1] == []


def test_a_result_that_lacks_a_declared_field_is_refused():
    with pytest.raises(pybsr.RError, match=r"list\(\) returned no failed, replicates"):
        bridge.fetch(records.Screening, "list", pvalue=0.5)
