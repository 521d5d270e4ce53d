"""Five estimators of the extremal index. Each is cut off at 1."""

import math
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from extremal.checks import Floats, as_count, as_sample, as_series, require_choice
from extremal.results import Estimate
from extremal.serial.exceedances import Exceedances, require_exceedances


def _theta(value: float, se: float | None = None) -> Estimate:
    return Estimate("theta", min(float(value), 1.0), se)


def _gaps(e: Exceedances, purpose: str) -> Floats:
    require_exceedances(e, 2, purpose)
    gaps = e.gaps.astype(float)  # Squares of whole numbers could overflow.
    if len(gaps) == 0:
        raise ValueError(
            f"{purpose} needs a waiting time, but each one spans a missing value. "
            "Take a less extreme level, or use the runs estimator."
        )
    return gaps


def runs_estimator(e: Exceedances, run_length: int) -> Estimate:
    """Clusters per exceedance, where ``run_length`` times with no exceedance end a cluster.

    See Section 10.1, "Runs and blocks".
    """
    require_exceedances(e, 1, "The runs estimator")
    return _theta(len(e.cluster_starts(run_length)) / e.count)


def blocks_estimator(e: Exceedances, block: int, *, logarithmic: bool = False) -> Estimate:
    r""":math:`m_1/N`, where :math:`m_1` of the m whole blocks of length b hold N exceedances.

    The ``logarithmic`` version allows for clusters that share a block by chance, and leaves out
    the blocks with a hole. It is :math:`\log(1 - m_1/m) / \{b \log(1 - N/(mb))\}`.
    See Section 10.1, "Runs and blocks".
    """
    require_exceedances(e, 1, "The blocks estimator")
    block = as_count(block, "block")
    whole = e.n // block
    counts = np.bincount(e.times // block, minlength=whole)[:whole]
    if logarithmic:
        counts = counts[~np.isin(np.arange(whole), e.missing // block)]
    if not counts.any():
        raise ValueError(f"No whole block of {block} has an exceedance. Take a shorter block.")
    if not logarithmic:
        return _theta(np.count_nonzero(counts) / counts.sum())
    if counts.all():
        raise ValueError(f"Every block of {block} has an exceedance. Take a shorter block.")
    return _theta(math.log(np.mean(counts == 0)) / (block * math.log1p(-counts.mean() / block)))


def intervals_estimator(e: Exceedances) -> Estimate:
    r"""Ferro and Segers's estimator, from the m waiting times :math:`T_i`.

    .. math:: \hat\theta = \frac{2\,\{\sum_i (T_i - 1)\}^2}{m \sum_i (T_i - 1)(T_i - 2)}

    If no wait exceeds 2, their first form applies, and that always gives 1 or more.
    See Section 10.2, "The gaps between exceedances".
    """
    waits = _gaps(e, "The intervals estimator") - 1
    total = float(np.add.reduce(waits))
    products = float(waits.dot(waits)) - total
    return _theta(2 * total**2 / (len(waits) * products) if products else 1)


def kgaps_estimator(e: Exceedances, k: int = 1) -> Estimate:
    r"""Süveges and Davison's estimator, from the gaps :math:`S_i = (T_i - k)_+`.

    It maximises :math:`N_0 \log(1 - \theta) + 2 N_1 \log\theta - \theta\zeta\sum_i S_i`, where
    :math:`N_0` gaps are zero, :math:`N_1` are positive and :math:`\zeta` is the rate. The standard
    error treats the gaps as independent, and is None if either count is zero.
    See Section 10.2, "The gaps between exceedances".
    """
    gaps = np.maximum(_gaps(e, "The K-gaps estimator") - as_count(k, "k"), 0)
    positive, total = np.count_nonzero(gaps), e.rate * gaps.sum()
    zero = len(gaps) - positive
    b = total + zero + 2 * positive
    theta = 4 * positive / (b + math.sqrt(max(b**2 - 8 * positive * total, 0)))
    if zero == 0 or positive == 0:
        return _theta(theta)
    return _theta(theta, (zero / (1 - theta) ** 2 + 2 * positive / theta**2) ** -0.5)


def sliding_maxima_estimator(
    x: ArrayLike,
    block: int,
    *,
    method: Literal["berghaus-buecher", "northrop"] = "berghaus-buecher",
) -> Estimate:
    r"""One over the mean of :math:`b\,(1 - \hat F(M))`, for the maxima M of windows of length b.

    Northrop's version has :math:`-b \log \hat F(M)`. Neither is adjusted for bias. Windows with a
    hole are left out. For a lower tail pass ``-x``. See Section 10.3, "Sliding maxima".
    """
    if isinstance(x, Exceedances):
        raise ValueError("The sliding maxima estimator has no threshold. Pass the series itself.")
    require_choice(method, "method", "berghaus-buecher", "northrop")
    block, ordered = as_count(block, "block"), np.sort(as_sample(x))
    maxima = pd.Series(as_series(x)).rolling(block).max().dropna().to_numpy()
    if len(maxima) == 0 or maxima.min() == ordered[-1]:
        raise ValueError(
            f"The series has no complete window of {block} values that is without its maximum, "
            f"{ordered[-1]:g}. Take a shorter block."
        )
    below = np.searchsorted(ordered, maxima, side="right") / len(ordered)
    return _theta(1 / (block * np.mean(-np.log(below) if method == "northrop" else 1 - below)))
