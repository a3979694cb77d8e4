"""pybsr beside the user's own R: neither changes the other."""

import pytest

from engines import on_both_engines, run_scenario

# Accented names and levels, a dropped row, a seed and printed numbers: what settings could change.
ANALYSIS = """
    import pandas as pd
    frame = pd.DataFrame({
        "durée": X + [2 * x for x in X[:5]] + [None], "côté": ["été", "Zèle", "hiver"] * 4
    })
    def analyse():
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", pybsr.DataWarning)
            fit = pybsr.fit("durée ~ côté", "bs_logistic", data=frame)
        assert list(fit.params.index[-2:]) == ["côtéhiver", "côtéété"], fit.params
        draws = pybsr.fit(X).distribution.rvs(2, random_state=1).tolist()
        try:
            pybsr.fit(pd.Series([1.5, -0.25], name="âge"))
        except pybsr.DataError as error:
            return ascii([fit.params.to_dict(), fit.loglik, str(fit.summary()), draws, str(error)])
"""

MEDDLING = """
mean <- sum <- log <- list <- optim <- fit <- function(...) base::stop("the workspace was used")
mean.numeric <- mean.default <- sort.double <- unique.numeric <- unique.character <- mean
as.list.numeric <- rev.numeric <- t.matrix <- format.numeric <- summary.pybsr_fit <- mean
options(
  OutDec = ",", digits = 3, scipen = -9, warn = 2, width = 20, na.action = "na.fail",
  contrasts = c("contr.sum", "contr.sum"), warnPartialMatchDollar = TRUE, check.bounds = TRUE,
  warnPartialMatchArgs = TRUE, matprod = "internal"
)
RNGkind("Wichmann-Hill", "Box-Muller")
"""


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    return run_scenario(
        tmp_path_factory.mktemp("clean"), "rscript", f"{ANALYSIS}    print(analyse())"
    )


@on_both_engines
def test_the_c_locale_gives_the_same_answer(tmp_path, engine, clean):
    assert run_scenario(tmp_path, engine, f"{ANALYSIS}    print(analyse())", LC_ALL="C") == clean


@on_both_engines
def test_start_up_files_in_the_working_directory_change_no_result(tmp_path, engine, clean):
    (tmp_path / "packages").mkdir()
    profile = f'cat("Welcome\\n"); message("Hello"); .libPaths("packages"){MEDDLING}stop("oops")\n'
    (tmp_path / ".Rprofile").write_text(profile)
    (tmp_path / ".RData").write_text("not a workspace")
    code = f"""{ANALYSIS}
    print(analyse())
    assert bridge.call(".libPaths")[0].endswith("packages")
    """
    assert run_scenario(tmp_path, engine, code) == clean


def test_the_users_rpy2_session_is_left_as_it_was(tmp_path, clean):
    code = f"""{ANALYSIS}
    from rpy2 import robjects
    from rpy2.rinterface_lib import callbacks
    robjects.r("invisible(c(loadNamespace('splines'), loadNamespace('parallel')))")
    robjects.r({MEDDLING!r})
    robjects.r("set.seed(3)")
    signal.signal(signal.SIGINT, lambda *_: None)
    snapshot = robjects.r('''function() serialize(base::list(
        mget(names(globalenv()), globalenv()), options(), search(), Sys.getlocale(), getwd(),
        compiler::enableJIT(-1), ls(baseenv()[[".__S3MethodsTable__."]]), Sys.getenv()
    ), NULL)''')
    def state():
        converter = robjects.conversion.get_conversion()
        return (
            bytes(snapshot()), signal.getsignal(signal.SIGINT), dict(vars(callbacks)), converter,
            dict(converter.py2rpy.registry), dict(converter.rpy2py.registry),
        )
    before = state()
    print(analyse())
    assert [a == b for a, b in zip(before, state())] == [True] * 6
    assert robjects.r("base::sum(1:4)")[0] == 10
    """
    assert run_scenario(tmp_path, "rpy2", code) == clean


def test_rpy2_started_by_us_serves_the_user_and_our_s3_methods(tmp_path):
    code = """
    def handler(*_):
        pass
    signal.signal(signal.SIGINT, handler)
    library_path = os.environ.get("LD_LIBRARY_PATH")
    fit = pybsr.fit(X)
    assert os.environ.get("LD_LIBRARY_PATH") == library_path
    assert signal.getsignal(signal.SIGINT) is handler
    assert "rpy2.robjects" not in sys.modules and "R_PROFILE_USER" not in os.environ

    from rpy2 import robjects
    from rpy2.robjects import numpy2ri, pandas2ri, r
    assert len(r("ls(all.names = TRUE)")) == 0 and "pybsr" not in r("search()")
    with (robjects.default_converter + numpy2ri.converter + pandas2ri.converter).context():
        check()
    live = fit.to_r()
    assert live.rx2("loglik")[0] == fit.loglik and r["AIC"](live)[0] == fit.aic
    assert list(r["coef"](live)) == fit.params.tolist()
    assert list(r["vcov"](live)) == fit.vcov.to_numpy().ravel("F").tolist()
    robjects.globalenv["f"] = live
    assert list(r("capture.output(summary(f))")) == str(fit.summary()).splitlines()
    assert list(r("confint(f)")) == fit.confint().to_numpy().ravel("F").tolist()
    r("pdf(NULL); plot(f); dev.off()")
    print(live)
    """
    assert "Status: converged" in run_scenario(tmp_path, "rpy2", code)
