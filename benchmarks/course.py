"""Setting and grading three exercises, for a class of 30, or of each size in STUDENTS."""

import os
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil

LABELS = ["ex-four-weights", "ex-coin-signs", "ex-dispersion"]


def cost(folder: Path, *arguments: str) -> str:
    """The time of a command, and the peak memory of it and its kernels."""
    start, peak = time.perf_counter(), 0
    command = [sys.executable, "-m", "extremal_course", *arguments]
    process = psutil.Popen(command, cwd=folder, stdout=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.Error):
            family = [process, *process.children(recursive=True)]
            peak = max(peak, sum(member.memory_info().rss for member in family))
        time.sleep(0.2)
    assert process.returncode == 0
    return f"{time.perf_counter() - start:.0f} s, {peak / 1e6:.0f} MB"


def main() -> None:
    for count in map(int, os.environ.get("STUDENTS", "30").split()):
        with TemporaryDirectory() as scratch:
            folder = Path(scratch)
            (folder / "class.txt").write_text("".join(f"s{i}\n" for i in range(count)))
            options = ["--roster", "class.txt", "--seed", "1", "--out", "week"]
            print(f"assign for {count}: {cost(folder, 'assign', *LABELS, *options)}", flush=True)
            (folder / "in").mkdir()
            for i, path in enumerate(folder.glob("week/instructor/*.ipynb")):
                (folder / f"in/work{i}.ipynb").write_bytes(path.read_bytes())
            print(f"grade {count}: {cost(folder, 'grade', 'week', 'in')}", flush=True)
            assert (folder / "marks.csv").read_text("utf-8").count(
                ",written parts to mark,"
            ) == count
