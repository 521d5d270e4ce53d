"""Work that Sphinx and pybtex would repeat for each reference: a third of their time."""

from functools import cache
from typing import Any

from pybtex.backends import plaintext
from pybtex.plugin import register_plugin
from sphinx.application import Sphinx
from sphinx.domains.std import StandardDomain
from sphinx.environment import BuildEnvironment


class _SharedTrees:
    """An environment that unpickles each page once, for callers that only read it."""

    def __init__(self, env: BuildEnvironment) -> None:
        self._env, self.get_doctree = env, cache(env.get_doctree)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._env, name)


_with_shared_trees = cache(_SharedTrees)


class _Standard(StandardDomain):
    """To number a reference, Sphinx loads the whole page that it points to."""

    def resolve_xref(self, env: BuildEnvironment, *details: Any) -> Any:
        shared: Any = _with_shared_trees(env)
        return super().resolve_xref(shared, *details)


def install(app: Sphinx) -> None:
    app.add_domain(_Standard, override=True)
    # Otherwise each citation searches all the installed packages for it.
    register_plugin("pybtex.backends", "plaintext", plaintext.Backend, force=True)
