"""Signs that a network breaks what its fit assumes. Each yields the text of a warning."""

import math
from collections.abc import Iterator

import numpy as np
from scipy.spatial.distance import squareform

from extremal.checks import Floats, Ints
from extremal.spatial.network import Network, listed
from extremal.spatial.pairwise import PairwiseLikelihood

CLEAR_TREND, CLEAR_RUNS, CLEAR_SHIFT = 3.0, 2.5, 3.0  # In standard deviations.
CLEAR_REVERSAL = 1.25  # The model gives about -1.7, give or take 0.7, and minima the opposite.
NEIGHBOURS = 3
VERY_CLOSE = 0.1  # Of the usual distance from a site to its nearest neighbour.


def on_years(network: Network) -> Iterator[str]:
    """Judge each year by its mean rank. In random order, either z is about standard normal."""
    wetness = np.nanmean(network.uniform, axis=1) - 0.5
    n, time = len(wetness), np.arange(len(wetness))
    if abs(np.corrcoef(wetness, time)[0, 1]) * math.sqrt(n - 1) > CLEAR_TREND:
        yield (
            "The maxima share a trend, which passes for dependence between the sites. Remove it "
            "from each column, or use a recent stretch."
        )
    elif (wetness[1:] @ wetness[:-1] / (wetness @ wetness) + 1 / n) * math.sqrt(n) > CLEAR_RUNS:
        yield (
            "High years follow each other, but the errors and the check take the years to be "
            "independent. The intervals are too short, and the check rejects too often. Take "
            "maxima over longer blocks, and count return periods in those."
        )


def _spacing(network: Network) -> Floats:
    """The distances between all sites, with none from a site to itself."""
    distances: Floats = squareform(network.pairs.distances)
    np.fill_diagonal(distances, np.inf)
    return distances


def _neighbours(network: Network) -> Ints:
    return np.argsort(_spacing(network), axis=1)[:, : min(NEIGHBOURS, len(network.labels) - 1)]


def on_minima(network: Network) -> Iterator[str]:
    """In a max-stable field, the ranks of neighbours agree best where they are high."""
    if (network.maxima == np.nanmin(network.maxima, axis=0)).sum(axis=0).mean() > 2:
        return  # Values tied at the bottom agree perfectly, whatever the model.
    own, around = network.uniform[:, :, None], network.uniform[:, _neighbours(network)]
    gaps = np.ma.masked_invalid(np.abs(own - around))
    years = ((gaps - gaps.mean(axis=0)) * (own + around - 1)).filled(0).sum(axis=(1, 2))
    if years.mean() * math.sqrt(len(years)) > CLEAR_REVERSAL * years.std(ddof=1):
        yield (
            "Neighbours agree more in their low values than in their high ones, and the model "
            "has the opposite. If these are minima, pass their negatives. If not, run fit.check()."
        )


def on_shifts(network: Network) -> Iterator[str]:
    """A site whose years are numbered differently follows its neighbours at a lag of one."""
    own = np.nan_to_num(network.uniform - 0.5)
    around = own[:, _neighbours(network)].sum(axis=2)

    def agreement(one: Floats, other: Floats) -> Floats:
        """About standard normal for unrelated columns."""
        products = one * other
        return np.asarray(products.sum(axis=0) / np.sqrt((products**2).sum(axis=0) + 1e-12))

    lagged = np.maximum(agreement(own[1:], around[:-1]), agreement(own[:-1], around[1:]))
    if (shifted := lagged > np.maximum(CLEAR_SHIFT, agreement(own, around) + 2)).any():
        yield (
            "Some sites follow their neighbours a year early or late: "
            f"{listed(np.array(network.labels)[shifted])}. Number the years alike in all columns."
        )


def on_close_pairs(likelihood: PairwiseLikelihood, best: Floats, se: float) -> Iterator[str]:
    """The model makes very close sites nearly equal, so the least noise there bends the fit."""
    network, pairs = likelihood.network, likelihood.pairs
    close = pairs.distances < VERY_CLOSE * np.median(_spacing(network).min(axis=1))
    if not close.any() or (~close).sum() < 3:
        return
    peaks = PairwiseLikelihood(network, pairs.where(~close)).peaks(best)
    if peaks and abs((without := peaks[-1][0][1]) - best[1]) > se:
        yield (
            f"Very close sites sway the fit: {network.named(pairs.where(close))}. Without these "
            f"pairs the smoothness is {without:.2f}, not {best[1]:.2f}. Merge their records, or "
            "drop one of each pair."
        )
