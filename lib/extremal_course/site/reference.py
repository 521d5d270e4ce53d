"""The parts of the appendices that are generated from the library."""

import inspect
import re
from functools import cache

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective
from sphinx.util.inspect import stringify_signature

from extremal.data.catalogue import datasets
from extremal_course.source.pages import Page, read_pages
from extremal_course.source.tasks import read_tasks

SECTION_NOTE = re.compile(r'Section\s+(\d+\.\d+),\s+"([^"]+)"')
HEADING = re.compile(r"^(?:\(([\w-]+)\)=\n)?## (.+)$", re.MULTILINE)


class DataSets(SphinxDirective):
    """Every data set with its origin and credit."""

    def run(self) -> list[nodes.Node]:
        listing = nodes.definition_list()
        for name, row in datasets().iterrows():
            text = f"{row['content']}. Credit: {row['credit']}. Origin in R: "
            entry = nodes.paragraph("", text, nodes.literal(text=row["origin"]), nodes.Text("."))
            term = nodes.term("", "", nodes.literal(text=str(name)))
            listing += nodes.definition_list_item("", term, nodes.definition("", entry))
        return [listing]


class ExerciseIndex(SphinxDirective):
    """The exercises of each chapter, as ``extremal exercises`` lists them."""

    def run(self) -> list[nodes.Node]:
        lines = ["| Exercise | Label | Kind | Difficulty | Seeded |", "|---" * 5 + "|"]
        for page in read_pages(self.env.srcdir):
            if page.number is None:
                continue
            self.env.note_dependency(str(page.path))
            for task in read_tasks(page):
                link = f"{{ref}}`{task.number} {task.title} <{task.label}>`"
                stars, seeded = "★" * int(task.difficulty), "yes" if task.is_seeded else "no"
                lines.append(f"| {link} | `{task.label}` | {task.kind} | {stars} | {seeded} |")
        return self.parse_text_to_nodes("\n".join(lines))


def section_labels(pages: list[Page]) -> dict[tuple[str, str], str]:
    """The label of each section, by its number and title."""
    return {
        (f"{page.number}.{i}", title): label
        for page in pages
        if page.number is not None
        for i, (label, title) in enumerate(HEADING.findall(page.text), start=1)
        if label
    }


@cache
def _labels_in_this_build(app: Sphinx) -> dict[tuple[str, str], str]:
    return section_labels(read_pages(app.srcdir))


def link_sections(app: Sphinx, *details: object) -> None:
    """Make the section that a docstring names a link. One that is out of date fails the build."""
    lines = details[-1]
    assert isinstance(lines, list)
    labels = _labels_in_this_build(app)

    def link(note: re.Match[str]) -> str:
        number, title = note[1], " ".join(note[2].split())
        label = labels.get((number, title), f"no section {number} called {title}")
        return f":ref:`Section {number}, {title} <{label}>`"

    lines[:] = SECTION_NOTE.sub(link, "\n".join(lines)).split("\n")


def hide_private_fields(
    _app: Sphinx, kind: str, _name: str, thing: type, *_: object
) -> tuple[str, None] | None:
    """A result that cannot be made without private fields is shown with no signature."""
    if kind != "class":
        return None
    fields = inspect.signature(thing).parameters.values()
    hidden = [p for p in fields if p.name.startswith("_") or repr(p.default) == "<factory>"]
    if any(p.default is p.empty for p in hidden):
        return "", None
    shown = inspect.Signature([p for p in fields if p not in hidden])
    return (stringify_signature(shown, show_annotation=False), None) if hidden else None
