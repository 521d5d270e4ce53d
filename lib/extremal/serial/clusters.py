"""Clusters of exceedances, and the stretches that have none."""

from dataclasses import dataclass, replace

import numpy as np

from extremal.checks import Floats, Ints, as_count
from extremal.curves import ClusterSizes, ExtremalCoefficients
from extremal.results import Result
from extremal.serial.exceedances import Exceedances, require_exceedances


@dataclass(frozen=True, eq=False, repr=False)
class Clusters(Result):
    """The times ``first`` and ``last`` of each cluster, and the ``sizes`` in exceedances.

    ``peaks`` has the largest exceedance of each cluster, or its first if there are no excesses.
    """

    first: Ints
    last: Ints
    sizes: Ints
    peaks: Exceedances

    def __len__(self) -> int:
        return len(self.sizes)

    def size_shares(self, max_size: int = 10) -> ClusterSizes:
        """The share of the clusters with each size from 1 to ``max_size``."""
        max_size = as_count(max_size, "max_size")
        counts = np.bincount(self.sizes, minlength=max_size + 1)[1 : max_size + 1]
        return ClusterSizes(np.arange(1, max_size + 1), counts / len(self))

    def __repr__(self) -> str:
        return (
            f"{len(self)} clusters of {self.sizes.sum()} exceedances "
            f"(mean size {self.sizes.mean():.3g}, largest {self.sizes.max()})"
        )


def decluster(e: Exceedances, run_length: int) -> Clusters:
    """Split the exceedances wherever ``run_length`` successive times have none.

    See Section 10.1, "Runs and blocks".
    """
    require_exceedances(e, 1, "Declustering")
    starts = e.cluster_starts(run_length)
    sizes = np.diff(starts, append=e.count)
    if e.excesses is None:
        peaks = replace(e, times=e.times[starts])
    else:
        largest = np.lexsort((-e.excesses, np.repeat(starts, sizes)))[starts]
        peaks = replace(e, times=e.times[largest], excesses=e.excesses[largest])
    return Clusters(e.times[starts], e.times[starts + sizes - 1], sizes, peaks)


def _windows_between(marks: Ints, n: int, lengths: Ints) -> Floats:
    """How many windows of each length avoid all the marked times."""
    free = np.diff(marks, prepend=-1, append=n) - 1
    return np.array([np.maximum(free - length + 1, 0).sum() for length in lengths], dtype=float)


def extremal_coefficients(e: Exceedances, *, max_length: int = 10) -> ExtremalCoefficients:
    r"""The empirical extremal coefficients, for stretches of length 1 to ``max_length``.

    .. math:: \hat\varepsilon_n = \log \hat P(M_n \le u) / \log \hat P(X \le u)

    The probabilities are shares of all the stretches that have no hole.
    See Section 9.5, "Coefficients from data".
    """
    require_exceedances(e, 1, "An extremal coefficient")
    lengths = np.arange(1, min(as_count(max_length, "max_length"), e.n) + 1)
    quiet = _windows_between(np.union1d(e.times, e.missing), e.n, lengths)
    complete = _windows_between(e.missing, e.n, lengths)
    if quiet[-1] == 0:
        raise ValueError(
            f"Every complete stretch of {lengths[quiet == 0][0]} values has an exceedance. "
            "Take a smaller max_length or a more extreme level."
        )
    logs = np.log(quiet / complete)
    return ExtremalCoefficients(lengths, logs / logs[0])
