"""Matrix-variate laws, fits, rankings and tests, against SciPy and the reference."""

import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import pybsr
from pybsr.reference import matrix as reference

from support import r

ALPHA = np.array([[0.2, 0.5], [0.9, 0.3], [0.1, 1.4]])
BETA = np.array([[1.0, 20.0], [300.0, 4.0], [50.0, 0.6]])
LAWS = {
    "bs": {"alpha": ALPHA, "beta": BETA},
    "bs_t": {"alpha": ALPHA, "beta": BETA, "nu": 4},
    "normal": {"mu": BETA, "sigma2": 2.5},
    "t": {"mu": BETA, "sigma2": 2.5, "nu": 4},
}


def law(family):
    return pybsr.matrix_distribution(family, **LAWS[family])


@pytest.fixture(scope="module")
def threes():
    return pybsr.datasets.load("digit3")


@pytest.fixture
def data():
    return law("bs_t").rvs(40, 1)


@pytest.mark.parametrize("family", LAWS)
def test_density_matches_scipy(family):
    x = law(family).rvs(6, 2)
    wanted = reference.logpdf(x, **LAWS[family])
    np.testing.assert_allclose(law(family).logpdf(x), wanted, rtol=1e-11)
    np.testing.assert_allclose(law(family).logpdf(x.reshape(2, 3, 3, 2)), wanted.reshape(2, 3))
    assert law(family).pdf(x[0]) == pytest.approx(np.exp(wanted[0]))


def test_one_entry_is_the_univariate_law():
    d = pybsr.matrix_distribution("bs", alpha=0.5, beta=[2])
    assert d.logpdf([3.0]) == pytest.approx(stats.fatiguelife.logpdf(3, 0.5, scale=2))
    assert d.logpdf([[0.0], [-1.0], [np.inf]]).tolist() == [-np.inf] * 3
    assert d.mean().shape == d.rvs(random_state=1).shape == (1,)


def test_a_huge_nu_is_the_normal_kernel(data):
    nearly = pybsr.matrix_distribution("bs_t", alpha=ALPHA, beta=BETA, nu=1e14)
    np.testing.assert_allclose(nearly.logpdf(data), law("bs").logpdf(data), rtol=1e-9)


def test_mean_matches_quadrature_or_does_not_exist():
    np.testing.assert_allclose(law("bs_t").mean(), reference.mean(ALPHA, BETA, 4), rtol=1e-6)
    np.testing.assert_allclose(law("bs").mean(), reference.mean(ALPHA, BETA), rtol=1e-6)
    assert np.isinf(pybsr.matrix_distribution("bs_t", alpha=ALPHA, beta=1, nu=2).mean()).all()
    assert np.isnan(pybsr.matrix_distribution("t", mu=BETA, sigma2=1, nu=1).mean()).all()


def test_the_two_generators_share_margins_but_not_their_law():
    def squares(x):
        return (x / BETA + BETA / x - 2) / ALPHA**2

    def fits_f(values, entries):
        return stats.kstest(values / entries, stats.f(entries, 4).cdf).pvalue > 1e-3

    joint, by_row = squares(law("bs_t").rvs(4000, 3)), squares(law("bs_t").rvs_by_row(4000, 3))
    assert fits_f(joint.sum(axis=(1, 2)), 6)
    assert not fits_f(by_row.sum(axis=(1, 2)), 6)
    assert all(fits_f(by_row[:, i].sum(axis=1), 2) for i in range(3))
    assert abs(stats.spearmanr(by_row[:, 0, 0], by_row[:, 1, 0])[0]) < 0.05


@pytest.mark.parametrize(
    ("params", "message"),
    [
        ({"alpha": ALPHA.T, "beta": BETA}, "same shape"),
        ({"alpha": -ALPHA, "beta": BETA}, "'alpha' must be .* not -0.2"),
        ({"alpha": ALPHA}, "needs exactly"),
    ],
)
def test_wrong_parameters_are_refused(params, message):
    with pytest.raises(ValueError, match=message):
        pybsr.matrix_distribution("bs", **params)


def test_a_transposed_matrix_is_refused():
    with pytest.raises(pybsr.DataError, match="3 x 2, but 'x' is 2 x 3"):
        law("bs").logpdf(BETA.T)


@pytest.mark.parametrize(
    ("family", "options"),
    [
        ("bs", {}),
        ("bs_t", {}),
        ("bs_t", {"fixed": {"nu": 2}}),
        ("bs_t", {"fixed": {"nu": 3}, "method": "elementwise"}),
        ("normal", {}),
        ("t", {}),
    ],
)
def test_fit_matches_the_reference(family, options):
    x = law(family).rvs(40, 4)
    ours, theirs = pybsr.fit_matrix(x, family, **options), reference.fit(x, family, **options)
    assert (ours.aic, ours.bic) == pytest.approx((theirs.aic, theirs.bic), abs=1e-4)
    for name, value in theirs.params.items():
        np.testing.assert_allclose(ours.params[name], value, rtol=1e-3)


@pytest.mark.parametrize("family", LAWS)
def test_standard_errors_invert_the_numerical_hessian(family):
    x = law(family).rvs(40, 4)[:, :2]
    fit = pybsr.fit_matrix(x, family)
    se = np.concatenate([np.ravel(value) for value in fit.se.values()])
    cuts = np.cumsum([np.size(value) for value in fit.params.values()])[:-1]

    def loglik(step):
        moves = np.split(step * se, cuts)
        pairs = zip(fit.params.items(), moves, strict=True)
        moved = {name: value + move.reshape(np.shape(value)) for (name, value), move in pairs}
        return reference.logpdf(x, **moved).sum()

    steps = np.eye(len(se)) / 200
    hessian = [
        [loglik(a + b) - loglik(a - b) - loglik(b - a) + loglik(-a - b) for b in steps]
        for a in steps
    ]
    np.testing.assert_allclose(np.diag(np.linalg.inv(-1e4 * np.array(hessian))), 1, rtol=2e-3)


def test_elementwise_errors_with_nu_chosen_match_the_jackknife():
    x = law("bs_t").rvs(120, 5)[:, :2]
    fit = pybsr.fit_matrix(x, "bs_t", method="elementwise")
    folds = np.arange(120) % 12
    left = [pybsr.fit_matrix(x[folds != k], "bs_t", method="elementwise") for k in range(12)]
    assert fit.se["nu"] == pytest.approx(np.sqrt(11 * np.var([f.nu for f in left])), rel=0.4)
    jackknife = np.sqrt(11 * np.var([f.alpha for f in left], axis=0))
    assert np.mean(fit.se["alpha"] / jackknife) == pytest.approx(1, abs=0.25)


@pytest.mark.parametrize("arrange", [np.ascontiguousarray, np.asfortranarray, np.ndarray.tolist])
def test_every_entry_comes_back_in_its_place(data, arrange):
    fit = pybsr.fit_matrix(arrange(data), "bs_t", fixed={"nu": 4}, method="elementwise")
    np.testing.assert_array_equal(fit.data, data)
    table = fit.to_frame().set_index(["parameter", "row", "column"])
    for i, j in np.ndindex(3, 2):
        one = pybsr.fit(data[:, i, j], "bs_t", fixed={"nu": 4})
        for name in ("alpha", "beta"):
            wanted = pytest.approx([one.params[name], one.se[name]], rel=1e-5)
            assert [fit.params[name][i, j], fit.se[name][i, j]] == wanted
            assert table.loc[(name, str(i + 1), str(j + 1))].tolist() == wanted


def test_vectors_and_thin_matrices_keep_their_shape(data):
    whole = pybsr.fit_matrix(data)
    np.testing.assert_allclose(pybsr.fit_matrix(data[:, :, 1]).beta, whole.beta[:, 1])
    for part in (data[:, :1], data[:, :1, :1], data[:, :1, 0]):
        fit = pybsr.fit_matrix(part, "bs_t", fixed={"nu": 4})
        assert fit.mean().shape == fit.se["alpha"].shape == part.shape[1:]
        assert fit.rows == ["1"]
        assert "beta[1" in fit.summary()


def test_frames_in_any_order_match_the_array(threes):
    wanted = pybsr.fit_matrix(threes[["x", "y"]].to_numpy().reshape(30, 13, 2)).beta
    shuffled = threes.sample(frac=1, random_state=1)
    melted = shuffled.melt(["specimen", "landmark"], var_name="axis")
    fits = [
        pybsr.fit_matrix(shuffled),
        pybsr.fit_matrix(shuffled.set_index(["specimen", "landmark"]), value=["x", "y"]),
        pybsr.fit_matrix(melted.iloc[:, ::-1], specimen="specimen", row="landmark", column="axis"),
    ]
    for fit in fits:
        np.testing.assert_allclose(fit.beta, wanted)
        assert fit.columns == ["x", "y"]
    with pytest.raises(pybsr.DataError, match=r"more than one line for specimen \d+, row \d+"):
        pybsr.fit_matrix(melted)


@pytest.mark.parametrize(("family", "unit"), [("bs_t", 1e-200), ("bs_t", 1e200), ("t", 1e-100)])
def test_units_change_only_the_scale(family, unit):
    data = law(family).rvs(40, 1)
    plain, scaled = (pybsr.fit_matrix(data * k, family) for k in (1, unit))
    assert (scaled.nu, scaled.se["nu"]) == pytest.approx((plain.nu, plain.se["nu"]), rel=1e-3)
    np.testing.assert_allclose(scaled.median(), plain.median() * unit, rtol=1e-4)
    assert scaled.loglik == pytest.approx(plain.loglik - data.size * np.log(unit))


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        (0, "positive, but specimen 7, row 3, column 1 is 0"),
        (np.inf, "finite, but specimen 7, row 3, column 1 is Inf"),
        ("?", "numeric, but specimen 7, row 3, column 1 is '\\?'"),
    ],
)
def test_a_bad_entry_is_named(data, entry, message):
    cells = data.astype(object)
    cells[6, 2, 0] = cells[8, 0, 0] = entry
    with pytest.raises(pybsr.DataError, match=message):
        pybsr.fit_matrix(cells)


def test_a_bad_entry_keeps_its_label_when_a_specimen_is_dropped(threes):
    frame = threes.drop(index=3)
    frame.loc[(frame["specimen"] == 12) & (frame["landmark"] == 5), "y"] = -2
    with (
        pytest.warns(pybsr.DataWarning, match="Dropped 1 specimen .* specimen 1, row 4"),
        pytest.raises(pybsr.DataError, match="specimen 12, row 5, column y is -2"),
    ):
        pybsr.fit_matrix(frame)


def test_a_constant_entry_stops_only_the_models_that_need_its_spread(data):
    data[:, 1, 0] = 5
    with pytest.raises(pybsr.DataError, match="constant at row 2, column 1"):
        pybsr.fit_matrix(data)
    table = pybsr.compare_matrix(data, 3)
    assert table["status"].tolist() == ["converged", "converged", "failed", "failed"]


def test_an_unbounded_likelihood_is_not_called_converged(threes, data):
    with pytest.warns(pybsr.FitWarning, match="unless nu is above 0.8966"):
        fit = pybsr.fit_matrix(threes, "t", fixed={"nu": 0.8})
    assert fit.status == "no_maximum"
    assert np.isnan(fit.se["mu"]).all()
    data[1:-1, 0, 1] = 20
    for method in ("joint", "elementwise"):
        with pytest.warns(pybsr.FitWarning, match="no_maximum"):
            pybsr.fit_matrix(data, "bs_t", fixed={"nu": 3}, method=method)


def test_light_tails_put_nu_on_its_limit():
    x = np.random.default_rng(6).uniform(1, 2, (30, 3, 2))
    with pytest.warns(pybsr.FitWarning, match="limit of the search"):
        fit = pybsr.fit_matrix(x, "bs_t")
    assert np.isnan(fit.se["nu"])
    np.testing.assert_allclose(fit.se["alpha"], pybsr.fit_matrix(x).se["alpha"], rtol=1e-5)


def test_the_joint_fit_finds_a_tight_cluster_that_the_middle_misses():
    rng = np.random.default_rng(7)
    x = np.concatenate([rng.normal(0, 1, (26, 4)), rng.normal(6, 1e-3, (14, 4))])
    fit = pybsr.fit_matrix(x, "t", fixed={"nu": 1})
    assert fit.loglik > reference.fit(x, "t", fixed={"nu": 1}).loglik + 1
    np.testing.assert_allclose(fit.mu, 6, atol=0.01)


@pytest.mark.parametrize(
    ("method", "aics"),
    [("elementwise", [4509.451, 4517.741, 4583.372]), ("joint", [4494.600, 4501.579, 4573.535])],
)
def test_the_elliptical_t_wins_on_the_digits(threes, method, aics):
    table = pybsr.compare_matrix(threes, method=method)
    wanted = dict(zip(["bs_t(3)", "bs_t(8)", "bs_t(50)"], aics, strict=True))
    wanted |= {"t(3)": 4474.2, "t(8)": 4475.49, "t(50)": 4531.207, "normal": 4592.943}
    assert table["aic"].to_dict() == pytest.approx(wanted | {"bs": 4643.942}, abs=5e-4)
    assert table.index[0] == "t(3)"
    assert table.loc["t(8)", "two_log_b"] == pytest.approx(4513.322 - 4512.032, abs=1e-3)
    assert table.loc[["t(8)", "bs"], "evidence"].tolist() == ["weak", "very strong"]


def test_the_papers_estimates_and_mean_shape_hold():
    cells = pd.DataFrame(r("reproduce(c('sanchez:3', 'sanchez:shape'))$cells"))
    assert len(cells) == 316 + 26
    assert (cells["ours"] - cells["paper"].astype(float)).abs().max() < 1.2e-4


def test_the_papers_criteria_come_from_the_univariate_exponent():
    cells = pd.DataFrame(r("reproduce('sanchez:5')$cells")).set_index(["column", "row"])
    slipped = cells.loc["AIC with the univariate exponent", "ours"]
    printed = cells.loc["AIC", "paper"][slipped.index].astype(float)
    np.testing.assert_allclose(slipped, printed, atol=1e-3)


@pytest.mark.parametrize(("family", "fixed", "df"), [("bs_t", {"nu": 4}, 12), ("normal", None, 7)])
def test_the_statistic_is_the_likelihood_ratio(family, fixed, df):
    x = law(family).rvs(50, 8)
    test = pybsr.matrix_test(x[:20], x[20:], family, fixed=fixed, method="asymptotic")
    parts = [reference.fit(part, family, fixed=fixed).loglik for part in (x[:20], x[20:], x)]
    ratio = 2 * (parts[0] + parts[1] - parts[2])
    assert (test.statistic, test.df) == (pytest.approx(ratio, abs=1e-4), df)
    assert test.pvalue == pytest.approx(stats.chi2.sf(ratio, df), rel=1e-3)


def test_the_permutation_test_matches_an_exhaustive_one():
    x = law("normal").rvs(9, 9)
    x[:4] += 0.8

    def spread(*groups):
        return sum(len(g) * np.log(x[g].var(axis=0).mean()) for g in groups)

    split = (np.arange(4), np.arange(4, 9))
    exact = stats.permutation_test(split, spread, alternative="less", vectorized=False).pvalue
    test = pybsr.matrix_test(x[:4], x[4:], "normal", replicates=1500, seed=1)
    assert test.pvalue == pytest.approx(exact, abs=4 * np.sqrt(exact * (1 - exact) / 1500))


def test_a_shift_is_found_and_a_seed_repeats(data):
    first, again = (
        pybsr.matrix_test(data[:20], 1.5 * data[20:], "bs_t", replicates=49, seed=1)
        for _ in range(2)
    )
    assert first == again
    assert (first.pvalue, first.failed) == (1 / 50, 0)
    assert str(first).endswith("p = 0.02 (49 permutations)")


def test_groups_are_matched_by_label_and_shape(threes):
    x, y = threes[threes["specimen"] <= 15], threes[threes["specimen"] > 15]
    plain = pybsr.matrix_test(x, y, method="asymptotic")
    assert pybsr.matrix_test(x, y.iloc[:, [0, 1, 3, 2]], method="asymptotic") == plain
    with pytest.raises(pybsr.DataError, match="13 x 2, but those of 'y' are 12 x 2"):
        pybsr.matrix_test(x, y[y["landmark"] < 13])


def test_a_fit_pickles_and_cannot_be_changed(data):
    fit = pickle.loads(pickle.dumps(pybsr.fit_matrix(data, "bs_t")))
    fit.alpha[:] = 0
    assert fit.distribution.logpdf(data).sum() == pytest.approx(fit.loglik)
    assert fit.to_dict()["params"]["alpha"] == fit.alpha.tolist()
    assert "alpha" in fit._repr_html_()


def test_r_has_the_standard_methods(threes):
    code = """
        offer_methods()
        fit <- fit_matrix(x, "t", c(nu = 3))
        list(
          aic = AIC(fit), mu = coef(fit)[["mu[2, x]"]], mean = mean(fit)["2", "x"],
          size = dim(simulate(fit, 2, seed = 1)[[2]]), text = utils::capture.output(summary(fit))
        )
    """
    found = r(code, x=threes)
    assert found["aic"] == pytest.approx(4474.2, abs=1e-3)
    assert found["mu"] == found["mean"] == pytest.approx(19.8927, abs=1e-4)
    assert found["size"].tolist() == [30, 13, 2]
    assert any("(fixed)" in line for line in found["text"])
