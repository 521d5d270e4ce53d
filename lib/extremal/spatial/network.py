"""The maxima at many sites, with their ranks and their pairs."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial.distance import pdist
from scipy.stats import rankdata

from extremal.checks import Floats, Ints

FEWEST_YEARS = 5


def listed(names: Iterable[object]) -> str:
    """The first few names, and how many more there are."""
    every = [str(name) for name in names]
    return ", ".join(every[:5]) + (f" and {len(every) - 5} more" if len(every) > 5 else "")


@dataclass(frozen=True, eq=False)
class Network:
    """``maxima`` with a row for each year, and the ``places`` and ``labels`` of its columns."""

    maxima: Floats
    places: Floats
    labels: list[str]

    @cached_property
    def seen(self) -> Floats:
        """1 where there is a maximum, and otherwise 0."""
        return np.asarray(~np.isnan(self.maxima), dtype=float)

    @cached_property
    def ranks(self) -> Floats:
        """Within each site's own record, from the smallest, with ties averaged."""
        ranks = rankdata(np.where(self.seen > 0, self.maxima, np.inf), axis=0)
        return np.where(self.seen > 0, ranks, np.nan)

    @cached_property
    def uniform(self) -> Floats:
        """Each rank over one more than the length of its record."""
        return np.asarray(self.ranks / (self.seen.sum(axis=0) + 1))

    @cached_property
    def pairs(self) -> "Pairs":
        """All pairs of sites, in the order of ``scipy.spatial.distance.pdist``."""
        first, second = np.triu_indices(len(self.labels), 1)
        common = (self.seen.T @ self.seen)[first, second].astype(np.int64)
        return Pairs(first, second, pdist(self.places), common)

    def named(self, pairs: "Pairs") -> str:
        """The first few of these pairs, by their labels."""
        return listed(
            f"{self.labels[i]} with {self.labels[j]}"
            for i, j in zip(pairs.first, pairs.second, strict=True)
        )

    def coincident(self) -> str | None:
        """A sentence that names the sites at one place, if there are any."""
        distances = self.pairs.distances
        if not (same := distances <= 1e-9 * distances.max()).any():
            return None
        return (
            f"Some sites are at one place: {self.named(self.pairs.where(same))}. Correct their "
            "coordinates, merge their records, or drop one of each pair."
        )


@dataclass(frozen=True, eq=False)
class Pairs:
    """The columns ``first`` and ``second`` of each pair, its distance and its common years."""

    first: Ints
    second: Ints
    distances: Floats
    years: Ints

    def where(self, chosen: ArrayLike) -> "Pairs":
        """The pairs that are marked."""
        keep = np.asarray(chosen, dtype=bool)
        return Pairs(self.first[keep], self.second[keep], self.distances[keep], self.years[keep])
