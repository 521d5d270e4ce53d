"""The pictures and the teaching tools need packages that the library itself does not."""

from importlib.util import find_spec


def require_book_extra(purpose: str, *packages: str) -> None:
    """Raise a ModuleNotFoundError that names the extra, if a package is absent."""
    for package in packages:
        if find_spec(package) is None:
            raise ModuleNotFoundError(
                f'{purpose} needs {package}, which comes with the extra "book". '
                'In a clone of the repository, run: pip install ".[book]". '
                "For a notebook it is enough to run: pip install matplotlib ipywidgets",
                name=package,
            )
