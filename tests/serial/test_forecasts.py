import numpy as np
import pandas as pd
import pytest
from scipy import stats

import extremal as ex
from tests.support import share

MODEL = ex.models.GARCH(0.05, 0.15, 0.8)
X = pd.Series(MODEL.simulate(400, rng=1), pd.bdate_range("2001-01-01", periods=400))
OPTIONS = {"window": 300, "refit_every": 60}


@pytest.fixture(scope="module")
def forecasts():
    return ex.forecast_risk(X, **OPTIONS)


@pytest.mark.parametrize("options", [{}, {"ar": 2}, {"conditional": False}])
def test_no_forecast_depends_on_its_own_day_or_a_later_one(options):
    """The change would move any mean, scale or starting variance taken from the whole series."""

    def table(x):
        return ex.forecast_risk(x, **OPTIONS, **options).to_frame().drop(columns="observed")

    before = table(X)
    for day in 300, 330, 360:  # The first forecast, one between two fits, and one at a refit.
        changed = X.copy()
        changed.iloc[day:] = 3 - 4 * changed.iloc[day:]
        after, known = table(changed), day - 300 + 1
        np.testing.assert_array_equal(after[:known], before[:known])
        if options.get("conditional", True):
            assert (after.iloc[known] != before.iloc[known]).all()


def test_the_next_step_is_the_forecast_that_more_data_would_show(forecasts):
    for day in 300, 359, 360:
        ahead = ex.forecast_risk(X[:day], **OPTIONS).next_step
        assert ahead.tolist() == forecasts.to_frame().loc[X.index[day], ahead.index].tolist()


def test_the_forecasts_are_the_two_steps_done_by_hand():
    x, found = X.to_numpy(), ex.forecast_risk(X, ar=1, level=0.98, **OPTIONS).to_frame()
    fit = ex.fit_garch(x[60:360], ar=1)
    tail = ex.fit_pot(ex.exceedances(fit.residuals, threshold=np.sort(fit.residuals[1:])[-31]))
    noise = np.array([tail.value_at_risk(0.98).value, tail.expected_shortfall(0.98).value])
    sigma = fit.volatility[-1]
    for t in range(360, 400):
        error = x[t - 1] - fit.intercept - fit.ar[0] * x[t - 2]
        sigma = np.sqrt(fit.alpha0 + fit.alpha1 * error**2 + fit.beta * sigma**2)
        expected = [x[t], sigma, *(fit.intercept + fit.ar[0] * x[t - 1] + sigma * noise)]
        assert found.loc[X.index[t]].tolist() == pytest.approx(expected)


def test_without_a_filter_the_forecast_is_that_of_the_window():
    found = ex.forecast_risk(X, conditional=False, **OPTIONS).value_at_risk
    fit = ex.fit_pot(ex.exceedances(X[:300], threshold=np.sort(X[:300])[-31]))
    assert found[:300].isna().all()
    np.testing.assert_allclose(found[300:360], fit.value_at_risk(0.99).value, rtol=1e-6)


def test_a_long_window_gives_forecasts_that_keep_their_promise():
    x = MODEL.simulate(20_000, rng=2)
    found = ex.forecast_risk(x, level=0.95, window=10_000, refit_every=10_001)
    test = ex.backtest(x, found)
    assert test.exceedances.rate == share(0.05, 5000)  # The fit errs as much as the count does.
    assert (
        stats.pearsonr(
            found.volatility[10_000:], MODEL.volatility.simulate(20_000, rng=2)[10_000:]
        )[0]
        > 0.99
    )


@pytest.mark.parametrize("unit", [1e-6, 1e9])
def test_returns_newest_first_in_other_units_give_the_mirror_image(forecasts, unit):
    with pytest.warns(ex.DataWarning, match="newest first"):
        found = ex.forecast_risk(-unit * X[::-1], tail="lower", **OPTIONS)
    expected = -unit * forecasts.expected_shortfall
    pd.testing.assert_series_equal(
        found.expected_shortfall, expected, check_freq=False, rtol=1e-3, atol=0
    )
    assert ex.backtest(-unit * X, found).violations == ex.backtest(X, forecasts).violations


def test_a_backtest_knows_what_was_forecast(forecasts):
    assert ex.backtest(X, forecasts.at_level(0.95)).expected == pytest.approx(5)
    assert "100 forecasts at 99%" in forecasts._repr_html_()
    with pytest.raises(ValueError, match=r"for the level 0\.99"):
        ex.backtest(X, forecasts, level=0.95)
    for shortfall in forecasts.expected_shortfall, forecasts.expected_shortfall.to_frame():
        with pytest.raises(ValueError, match="not the expected shortfall"):
            ex.backtest(X, shortfall, level=0.99)
    with pytest.warns(ex.DataWarning, match="opposite sign"):
        ex.backtest(-X, forecasts)


@pytest.mark.parametrize("other", [X.to_numpy()[::-1], X.shift(-1), 0 * X], ids=range(3))
def test_a_backtest_notices_values_that_were_not_forecast(forecasts, other):
    with pytest.warns(ex.DataWarning, match="not the values that were forecast"):
        test = ex.backtest(other, forecasts)
    meant = ex.backtest(other, forecasts.value_at_risk, level=0.99, tail="upper")
    assert meant.violations == test.violations


def test_the_same_values_may_have_other_labels_or_be_simple_returns():
    found = ex.forecast_risk(X.to_numpy(), conditional=False, **OPTIONS)
    for same in X.set_axis(range(1, 401)), 100 * np.expm1(X / 100):
        count = np.sum(same.to_numpy() > found.value_at_risk)
        assert ex.backtest(same, found).violations == count


def test_a_tail_that_ends_at_the_largest_value_is_named():
    with pytest.warns(ex.DataWarning, match="only 5 values"):
        found = ex.forecast_risk(X, window=50, refit_every=400, conditional=False)
    assert found.next_step["expected shortfall"] < X[:50].max()


def test_a_hole_filled_with_zeros_is_named():
    hole = X.index[320:380]
    with pytest.warns(ex.DataWarning, match=f"at 0 for 60 steps from {hole[0]:%Y-%m-%d}"):
        ex.forecast_risk(X.mask(X.index.isin(hole), 0), window=300, refit_every=200)
    with pytest.warns(ex.DataWarning, match="Rows are absent"):  # Any other warning would fail.
        ex.forecast_risk(X.drop(hole), **OPTIONS)


def test_an_infinite_shortfall_is_named():
    found = ex.forecast_risk(ex.GPD(1, 2).sample(1010, rng=1), conditional=False)
    with pytest.warns(ex.DataWarning, match="infinite"):
        assert np.isinf(found.expected_shortfall[1000:]).all()


@pytest.mark.parametrize(
    ("x", "options", "message"),
    [
        (X, {"window": 1000}, "has 400 values"),
        (X, {"level": 0.8}, "larger k"),
        (X, {"level": 0.01}, "level=0.99"),
        (X, {"k": 200}, "half the window"),
        (X, {"ar": 1, "conditional": False}, "belongs to the filter"),
        (X.diff(), {}, "missing at 2001-01-01"),
        (X.where(X.index > "2002-03", 0), {}, "window that ends at 2002-02-22"),
    ],
)
def test_what_cannot_be_forecast_is_refused(x, options, message):
    with pytest.raises(ValueError, match=message):
        ex.forecast_risk(x, **OPTIONS | options)


def test_a_code_for_a_missing_value_is_named_and_the_advice_removes_it(forecasts):
    x = pd.concat([X, pd.Series(-999.0, [X.index[-1] + pd.offsets.BDay()])])
    with pytest.warns(ex.DataWarning, match=r"-999 stands far out.*x\.mask\(x == -999\)"):
        ex.forecast_risk(x, **OPTIONS)
    with pytest.raises(ValueError, match=r"missing at 2002-07-15.*x\.dropna\(\)"):
        ex.forecast_risk(x.mask(x == -999), **OPTIONS)
    mended = ex.forecast_risk(x.mask(x == -999).dropna(), **OPTIONS)
    pd.testing.assert_frame_equal(mended.to_frame(), forecasts.to_frame(), check_freq=False)
