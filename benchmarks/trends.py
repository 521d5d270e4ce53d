"""The size of the likelihood ratio test, and the coverage of the intervals of a regression.

A fit's errors do not depend on the true slopes, since adding a line to the maxima only adds it to
the fitted location. So records with no trend serve for the test and for the intervals alike.
"""

import warnings
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

import extremal as ex

Outcome = dict[str, float]
YEARS, YEAR = 30, 365
DAYS = np.arange(YEARS * YEAR)
WAVES = ex.harmonics(DAYS, period=YEAR)


def holds(found: ex.Estimate, truth: float) -> float:
    return np.nan if found.lower is None else float(found.lower <= truth <= found.upper)


def tested(smaller: object, larger: object) -> Outcome:
    with warnings.catch_warnings(record=True, action="always") as caught:
        test = ex.likelihood_ratio(smaller, larger)
    rejects = test.pvalue < 0.05
    return {"rejects": rejects, "warns": bool(caught), "rejects unwarned": rejects and not caught}


def near(value: float, se: float, truth: float) -> bool:
    return abs(value - truth) < 1.96 * se


def maxima(n: int, xi: float, seed: int) -> Outcome:
    x = ex.GEV(0, 1, xi).sample(n, rng=seed)
    fit = ex.fit_gev_regression(x, location={"t": np.arange(n)})
    found = tested(ex.fit_gev(x), fit)
    if fit.se:
        found["slope covers"] = near(fit.location["t"], fit.se.location["t"], 0)
        found["shape covers"] = near(fit.xi, fit.se.xi, xi)
    return found


def levels(n: int, xi: float, seed: int) -> Outcome:
    """The location rises by one scale in 50 years, and the design life is the next 30."""
    law, t, life = ex.GEV(0, 1, xi), np.arange(n), {"t": np.arange(n, n + 30)}
    fit = ex.fit_gev_regression(t / 50 + law.sample(n, rng=seed), location={"t": t})
    grid = np.linspace(0, 30, 3001)
    design = np.interp(0.9, law.cdf(grid[:, None] - life["t"] / 50).prod(axis=1), grid)
    found = {
        "return level": holds(fit.return_level(100, at={"t": n}), n / 50 + law.isf(0.01)),
        "design level": holds(fit.design_level(0.1, over=life), design),
    }
    if seed % 5 == 0:  # It is slow, and should cover exactly when the design level does.
        chance = holds(fit.exceedance_chance(design, over=life), 0.1)
        found["chance agrees"] = 1 - abs(chance - found["design level"])
    return found


def excesses(weight: float, run_length: int | None, seed: int) -> Outcome:
    """The top 4% of 5,000 steps of a max-autoregression, with the margin GPD(1, 0.1)."""
    model = ex.models.MaxAutoregression(weight) if weight else None
    rng = np.random.default_rng(seed)
    x = model.simulate(5000, rng=rng) if model else 1 / rng.exponential(size=5000)
    e = ex.exceedances(x**0.1, quantile=0.96)
    e = ex.decluster(e, run_length).peaks if run_length else e
    fit = ex.fit_gpd_regression(e, log_scale={"t": e.times})
    found = tested(ex.fit_gpd(e.excesses), fit)
    if fit.se:
        found["slope covers"] = near(fit.log_scale["t"], fit.se.log_scale["t"], 0)
    return found


def seasonal(seed: int) -> Outcome:
    """The whole route, on independent days whose scale has a season: threshold, fit and level."""
    law, scale = ex.GPD(1, 0.1), np.exp(0.3 * WAVES["cos1"].to_numpy())
    x = scale * law.sample(len(DAYS), rng=seed)
    u = ex.moving_threshold(x, WAVES, quantile=0.98)
    e = ex.exceedances(x - u, threshold=0)
    level = ex.fit_gpd_regression(e, log_scale=WAVES).return_level(
        100, over=WAVES[:YEAR:5], threshold=u[:YEAR:5], peaks_per_year=e.count / YEARS
    )
    grid = np.linspace(10, 40, 301)
    truth = np.interp(-0.01, -law.sf(grid[:, None] / scale[:YEAR]).sum(axis=1), grid)
    return {"return level": holds(level, truth)}


def seasonal_sizes(seed: int) -> Outcome:
    """The test for a season in the peaks' scale, when only the location of the days has one."""
    x = WAVES["cos1"].to_numpy() + ex.GPD(1, 0.1).sample(len(DAYS), rng=seed)
    e = ex.exceedances(x - ex.moving_threshold(x, WAVES, quantile=0.98), threshold=0)
    peaks = ex.decluster(e, 2).peaks
    return tested(ex.fit_gpd(peaks.excesses), ex.fit_gpd_regression(peaks, log_scale=WAVES))


def report(name: str, trial: Callable[[int], Outcome], samples: int) -> None:
    rows = []
    for seed in range(samples):
        try:
            with warnings.catch_warnings(action="ignore", category=ex.DataWarning):
                rows.append(trial(seed))
        except ValueError as refusal:
            print(f"  sample {seed} is refused: {refusal}")
    table = pd.DataFrame(rows).astype(float)
    shares = (f"{k} {v.mean():.1%} of {v.count()}" for k, v in table.items())
    print(f"{name}: {'; '.join(shares)}", flush=True)


def main() -> None:
    for n, xi in (25, 0.1), (50, -0.3), (100, 0.1):
        report(f"{n} maxima, xi {xi}", partial(maxima, n, xi), 400)
    for weight, run_length in (0, None), (0.25, None), (0.75, None), (0.75, 5):
        name = f"theta {1 - weight}, run length {run_length}"
        report(name, partial(excesses, weight, run_length), 200 if weight else 400)
    for xi in -0.3, 0.1:
        report(f"levels from 50 maxima, xi {xi}", partial(levels, 50, xi), 100)
    report("a moving threshold", seasonal, 250)
    report("no season in the sizes", seasonal_sizes, 400)
