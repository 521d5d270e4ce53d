"""The sample extremogram and its relatives."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from extremal.checks import Floats, Ints, as_count, as_number, as_series
from extremal.curves import Extremogram, LagCurve
from extremal.loops import compiled, progress
from extremal.margins.blocks import block_maxima
from extremal.margins.fits import fit_gev
from extremal.serial.exceedances import Exceedances, exceedances, require_exceedances
from extremal.serial.pot import fit_pot


@compiled
def _inside(t: int, n: int) -> int:
    """Compiled code does not check its indices."""
    if not 0 <= t < n:
        raise ValueError("The times of the exceedances must lie from 0 to n - 1.")
    return t


@compiled
def _count_pairs(first: Ints, second: Ints, n: int, max_lag: int) -> Floats:
    """For each lag h, the number of times t in ``first`` with t + h in ``second``."""
    # Narrow integers let the processor add many lags in one step.
    hit, counts = np.zeros(n + max_lag, np.uint8), np.zeros(max_lag + 1, np.uint32)
    for t in second:
        hit[_inside(t, n)] = 1
    for t in first:
        ahead = hit[_inside(t, n) :]
        for h in range(max_lag + 1):
            counts[h] += ahead[h]
    return counts.astype(np.float64)


@lru_cache(maxsize=8)
def _lags(max_lag: int) -> Ints:
    """One read-only array, shared by the thousands of curves of a bootstrap."""
    lags = np.arange(max_lag + 1)
    lags.setflags(write=False)
    return lags


def _as_lag(max_lag: int, n: int, least: int = 0) -> int:
    max_lag = as_count(max_lag, "max_lag", least=least)
    if max_lag >= n:
        raise ValueError(f"max_lag must be below the length of the series, {n}, not {max_lag}.")
    return max_lag


def extremogram(
    e: Exceedances, other: Exceedances | None = None, *, max_lag: int = 40
) -> Extremogram:
    r"""The share of the exceedances that have another one h steps later, for h from 0.

    .. math:: \hat\rho(h) = \sum_{t \le n - h} I_t I_{t+h} \Big/ \sum_{t \le n} I_t

    With ``other`` it is the cross-extremogram: ``other`` at t + h, given ``e`` at t. The two are
    paired by position, so align dated series first. An exceedance whose partner is missing leaves
    that lag's denominator.
    See Section 11.4, "The sample extremogram".
    """
    require_exceedances(e, 1, "The extremogram")
    if other is None:
        other = e
    elif not isinstance(other, Exceedances):
        raise ValueError("The second argument is another Exceedances. Give lags as max_lag=40.")
    elif other.n != e.n:
        raise ValueError(f"The series must cover the same times, but have {e.n} and {other.n}.")
    max_lag = _as_lag(max_lag, e.n)
    pairs = _count_pairs(e.times, other.times, e.n, max_lag)
    if len(other.missing) == 0:
        return Extremogram(_lags(max_lag), pairs / e.count)
    trials = e.count - _count_pairs(e.times, other.missing, e.n, max_lag)
    if not trials.all():
        raise ValueError(
            f"At lag {trials.argmin()} the partner of every exceedance is missing. "
            "Take fewer lags or a less extreme level."
        )
    return Extremogram(_lags(max_lag), pairs / trials)


def return_times(e: Exceedances, *, max_lag: int = 40) -> LagCurve:
    """The share of the exceedances whose *next* one comes h steps later, for h from 1.

    A waiting time that spans a hole is left out, with the exceedance that began it.
    See Section 12.5, "Return times".
    """
    require_exceedances(e, 1, "The return time")
    max_lag, gaps = _as_lag(max_lag, e.n, least=1), e.gaps
    counts = np.bincount(gaps[gaps <= max_lag], minlength=max_lag + 1)[1:]
    return LagCurve(np.arange(1, max_lag + 1), counts / (len(gaps) + 1))


def _by_minima(x: Floats, max_lag: int, ratio: Callable[[Floats], float]) -> Extremogram:
    values = np.ones(_as_lag(max_lag, len(x)) + 1)
    for i in progress(len(values) - 1, "Fitting each lag"):
        values[i + 1] = min(ratio(np.minimum(x[: -i - 1], x[i + 1 :])), 1)
    return Extremogram(np.arange(len(values)), values)


def pot_extremogram(
    x: ArrayLike, *, quantile: float = 0.95, probability: float = 0.001, max_lag: int = 10
) -> Extremogram:
    r""":math:`P(\min(X_0, X_h) > z)/P(X_0 > z)`, from a GPD fitted above the ``quantile`` of each.

    The level z is the one that :math:`X_0` exceeds with the given ``probability``.
    See Section 11.5, "Three estimators".
    """
    values = as_series(x)
    margin = fit_pot(exceedances(values, quantile=quantile))
    probability = as_number(probability, "probability", above=0, below=margin.rate)
    level = margin.to_level(margin.gpd.law.ppf(1 - probability / margin.rate))

    def ratio(minima: Floats) -> float:
        fit = fit_pot(exceedances(minima, quantile=quantile))
        return float(fit.rate * fit.gpd.law.sf(level - fit.threshold) / probability)

    return _by_minima(values, max_lag, ratio)


def block_extremogram(
    x: ArrayLike, *, block: int = 30, probability: float = 0.001, max_lag: int = 10
) -> Extremogram:
    r""":math:`\log G_h(z)/\log G(z)`, from GEV laws for the maxima of :math:`\min(X_t, X_{t+h})`.

    G belongs to lag 0, and :math:`-\log G(z)` is ``block`` times ``probability``. This counts
    clusters, so it estimates :math:`\rho(h)` times a ratio of extremal indices.
    See Section 11.5, "Three estimators".
    """
    values, block = as_series(x), as_count(block, "block")
    clusters = block * as_number(probability, "probability", above=0, below=1 / block)
    level = fit_gev(block_maxima(values, block).values).law.ppf(np.exp(-clusters))

    def ratio(minima: Floats) -> float:
        beyond = fit_gev(block_maxima(minima, block).values).law.sf(level)
        return float(-np.log1p(-min(float(beyond), 1 - 1e-16)) / clusters)

    return _by_minima(values, max_lag, ratio)
