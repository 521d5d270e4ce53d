"""Timing, memory, and the same work in R."""

import shutil
import statistics
import subprocess
import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike


def seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The median time, after one run that pays for compiling and importing."""
    times = []
    for _ in range(repeats + 1):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times[1:])


def megabytes(work: Callable[[], object]) -> float:
    """The peak of the memory allocated during the work."""
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def process_megabytes() -> float:
    """This process's peak on Linux. getrusage would also count the process that started it."""
    lines = Path("/proc/self/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if "VmHWM" in line) * 1024 / 1e6


def seconds_in_r(x: ArrayLike, call: str) -> float | None:
    """The median of three runs of a call on the series ``x``, or None if R cannot run it."""
    if shutil.which("Rscript") is None:
        return None
    code = f'x <- scan("stdin"); cat(median(replicate(3, system.time({call})[["elapsed"]])))'
    data = " ".join(map(repr, np.asarray(x).tolist()))
    run = subprocess.run(["Rscript", "-e", code], input=data, capture_output=True, text=True)
    return None if run.returncode else float(run.stdout)


def numbers_from_r(code: str, x: ArrayLike, limit: float) -> list[float] | None:
    """What R prints for code that finds the numbers in ``x``, or None if R cannot run it.

    After ``limit`` seconds R is stopped, and ``subprocess.TimeoutExpired`` is raised.
    """
    if shutil.which("Rscript") is None:
        return None
    command = ["Rscript", "-e", f'x <- scan("stdin"); {code}']
    data = " ".join(map(repr, np.ravel(x).tolist()))
    run = subprocess.run(command, input=data, capture_output=True, text=True, timeout=limit)
    return None if run.returncode else [float(word) for word in run.stdout.split()]


def compare(name: str, ours: float, theirs: float | None) -> None:
    if theirs is None:
        print(f"  {name}: not run (needs R with the packages boot and evd)")
    else:
        print(f"  {name}: {theirs:.3f} s, {theirs / ours:.1f} times as long")
