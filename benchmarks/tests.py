"""The time that the library's tests take, as the README runs them."""

import subprocess
import time
from pathlib import Path


def main() -> None:
    start = time.perf_counter()
    subprocess.run(["make", "test"], cwd=Path(__file__).parent.parent, check=True)
    print(f"library tests: {time.perf_counter() - start:.0f} s")
