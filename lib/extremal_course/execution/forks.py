"""Kernels that start as copies of one process, since imports take a fifth of a chapter's time."""

import json
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TypeAlias

import psutil
from jupyter_client.provisioning.local_provisioner import LocalProvisioner

Template: TypeAlias = "subprocess.Popen[str]"
# A kernel sets this for itself, but the template loads matplotlib before there is one.
BACKEND = {"MPLBACKEND": "module://matplotlib_inline.backend_inline"}


@contextmanager
def template_process(environment: dict[str, str]) -> Iterator[Template]:
    """Its kernels get this environment, and end when it does."""
    command = [sys.executable, "-P", "-m", "extremal_course.execution.template"]
    pipe = subprocess.PIPE
    with subprocess.Popen(
        command, stdin=pipe, stdout=pipe, env=environment | BACKEND, encoding="utf-8"
    ) as process:
        yield process


class _Fork(psutil.Process):
    """As much of a ``Popen`` as jupyter_client uses."""

    stdin = stdout = stderr = None

    def poll(self) -> int | None:
        return None if self.is_running() else 0

    def wait(self, timeout: float | None = None) -> int:
        return 0


class Forking(LocalProvisioner):
    """Asks the ``template`` for a kernel. Only one thread may do so at a time."""

    template: Template

    async def launch_kernel(self, cmd: list[str], **options: Any) -> Any:
        requests, answers = self.template.stdin, self.template.stdout
        assert requests is not None
        assert answers is not None
        print(json.dumps([options["cwd"], cmd[cmd.index("-f") :]]), file=requests, flush=True)
        fork: Any = _Fork(int(answers.readline()))
        self.process, self.pid, self.pgid = fork, fork.pid, fork.pid
        return self.connection_info
