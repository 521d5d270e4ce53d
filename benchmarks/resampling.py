"""The bootstrap on exceedance times against resampling whole series, and one very long series."""

import numpy as np
from arch.bootstrap import StationaryBootstrap

import extremal as ex
from benchmarks.measure import compare, megabytes, seconds, seconds_in_r

# Enough to last seconds, as the peers' runs do: a short slow spell then cannot set the median.
REPEATS = 151


def intervals_estimates() -> None:
    rain = ex.load("rain")
    e = ex.exceedances(rain, threshold=20)
    ours = seconds(lambda: ex.bootstrap(ex.intervals_estimator, e, block=200, rng=1), REPEATS)
    print(f"1,000 intervals estimates for rain above 20: {ours:.3f} s")
    call = 'boot::tsboot(x, function(y) evd::exi(y, 20, r = 0), 1000, l = 200, sim = "geom")'
    compare("boot::tsboot with evd::exi", ours, seconds_in_r(rain, call))


def extremogram_band() -> None:
    bmw = ex.load("bmw").to_numpy()
    e = ex.exceedances(bmw, quantile=0.05, tail="lower")

    def vectorised(x: np.ndarray) -> np.ndarray:
        hit = np.append(x < e.threshold, np.zeros(40, bool))
        return hit[np.flatnonzero(hit)[:, None] + np.arange(41)].mean(axis=0)

    np.testing.assert_allclose(vectorised(bmw), ex.extremogram(e).values)
    ours = seconds(lambda: ex.bootstrap(ex.extremogram, e, block=200, rng=1), REPEATS)
    print(f"1,000 extremograms of bmw, 40 lags: {ours:.3f} s")
    theirs = seconds(lambda: StationaryBootstrap(200, bmw, seed=1).apply(vectorised, 1000))
    compare("arch's StationaryBootstrap", ours, theirs)
    statistic = (
        f"function(y) {{ i <- y < {e.threshold!r}; n <- length(i); "
        "sapply(0:40, function(h) sum(i[1:(n - h)] & i[(1 + h):n])) / sum(i) }"
    )
    call = f'boot::tsboot(x, {statistic}, 1000, l = 200, sim = "geom")'
    compare("boot::tsboot, vectorised over time", ours, seconds_in_r(bmw, call))


def long_series() -> None:
    x = ex.models.GARCH(0.1, 0.1, 0.85).simulate(10**7, rng=1)

    def work() -> object:
        return ex.extremogram(ex.exceedances(x, quantile=0.99), max_lag=100)

    print(f"ten million points, 1%, 100 lags: {seconds(work):.2f} s, {megabytes(work):.0f} MB")


def main() -> None:
    intervals_estimates()
    extremogram_band()
    long_series()
