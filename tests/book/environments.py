"""Clean virtual environments."""

import subprocess
import sys


def fill(venv, *requirements):
    """Install with uv, which takes seconds where pip takes minutes, but ignores pip's settings."""
    wanted = "install", "--quiet", *requirements
    if subprocess.run([sys.executable, "-m", "uv", "pip", *wanted, "--python", venv]).returncode:
        subprocess.run([venv / "bin" / "pip", *wanted, "--no-compile"], check=True)
