"""The time of the pairwise fit with its errors, beside R's, and its growth with the network.

Times are in seconds of CPU, on both sides.
"""

import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np
from scipy.stats import rankdata

import extremal as ex
from benchmarks.measure import compare, numbers_from_r, process_megabytes

YEARS, FEW, MANY = 40, 66, 660
IN_R = f"""
library(SpatialExtremes)
table <- matrix(x, ncol = {FEW}, byrow = TRUE)
sites <- t(table[1:2, ])
times <- replicate(3, sum(system.time(fit <<- fitmaxstab(table[-(1:2), ], sites, "brown"))[1:2]))
cat(median(times), fit$fitted.values, fit$logLik)
"""


def simulated(count: int) -> tuple[np.ndarray, np.ndarray]:
    """Gauges in a square of 300 km, with a range of 15 km and a smoothness of 0.7."""
    rng = np.random.default_rng(1)
    sites = rng.uniform(0, 300, (count, 2))
    model = ex.models.BrownResnick(lambda h: 2 * (h / 15) ** 0.7)
    return model.simulate(sites, size=YEARS, rng=rng), sites


def timed(count: int) -> tuple[float, float]:
    """The seconds for a fit, and the most megabytes that this whole process has held."""
    ex.fit_brown_resnick(*simulated(FEW))  # Pays for compiling.
    (maxima, sites), times = simulated(count), []
    for _ in range(9 if count == FEW else 3):
        start = time.process_time()
        ex.fit_brown_resnick(maxima, sites)
        times.append(time.process_time() - start)
    return float(np.median(times)), process_megabytes()


def main() -> None:
    maxima, sites = simulated(FEW)
    fit, ours = ex.fit_brown_resnick(maxima, sites), timed(FEW)[0]
    estimates = "range {:.3f}, smoothness {:.4f}, log-likelihood {:.1f}"
    print(f"{FEW} sites, {YEARS} years, jackknife included: {ours:.3f} s")
    print("    " + estimates.format(fit.range.value, fit.smoothness.value, fit.loglik))
    frechet = -1 / np.log(rankdata(maxima, axis=0) / (YEARS + 1))
    if found := numbers_from_r(
        IN_R.strip().replace("\n", "; "), np.vstack([sites.T, frechet]), 300
    ):
        compare("SpatialExtremes::fitmaxstab", ours, found[0])
        print("    " + estimates.format(*found[1:]))
    else:
        print("  SpatialExtremes::fitmaxstab: not run (needs R with that package)")
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        large, memory = pool.submit(timed, MANY).result()
    pairs = MANY * (MANY - 1) / (FEW * (FEW - 1))
    print(
        f"{MANY} sites: {large:.1f} s, {large / ours:.0f} times as long for {pairs:.0f} times the "
        f"pairs; {memory:.0f} MB for the whole process"
    )
