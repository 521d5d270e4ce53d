"""Binder's engine needs Docker. This takes the steps in .binder/ in a clean environment instead."""

import os
import re
import subprocess
import sys

from tests.book.browsing import PAGES, SITE, lend_outputs
from tests.book.environments import fill
from tests.support import ROOT, copy_checkout


def test_the_steps_in_the_binder_folder_leave_notebooks_that_run(tmp_path):
    copy, venv = copy_checkout(tmp_path / "repository"), tmp_path / "venv"
    environment = os.environ | {"PATH": f"{venv / 'bin'}{os.pathsep}{os.defpath}"}
    environment["MEM_LIMIT"] = str(10**9)

    def run(*command):
        subprocess.run(command, cwd=copy, env=environment, check=True)

    run(sys.executable, "-m", "venv", venv)
    fill(venv, "-r", copy / ".binder/requirements.txt")
    lend_outputs(copy / "_build")
    run(".binder/postBuild")

    written = {path.name for path in (copy / "notebooks").iterdir()}
    assert written == {page.notebook_name for page in PAGES if page.is_notebook}
    for name in written:
        assert (copy / "notebooks" / name).read_bytes() == (SITE / "notebooks" / name).read_bytes()
    run("jupyter", "execute", "notebooks/index.ipynb")


def test_binder_gets_a_python_that_the_library_supports():
    version = re.fullmatch(r"python-(3\.\d+)\n", (ROOT / ".binder/runtime.txt").read_text())[1]
    assert f'requires-python = ">={version}"' in (ROOT / "pyproject.toml").read_text()
