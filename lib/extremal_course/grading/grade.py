"""Grade an assignment: run what is new, keep what was entered, and write the marks and pages."""

import hashlib
import json
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from extremal_course.assignments.matching import same_student
from extremal_course.assignments.roster import Student
from extremal_course.assignments.tables import write_whole
from extremal_course.assignments.variants import Report
from extremal_course.execution.cache import library_fingerprint
from extremal_course.execution.kernels import kernels_at_once
from extremal_course.grading.course import SetWork
from extremal_course.grading.gradebook import Gradebook
from extremal_course.grading.marking import Outcome, find_answers
from extremal_course.grading.marks import Entered, make_row, marks_as_csv, out_of, read_entered
from extremal_course.grading.pages import write_pages
from extremal_course.grading.running import Limits
from extremal_course.grading.sheets import Sheet
from extremal_course.grading.sorting import sort_submissions
from extremal_course.grading.staleness import note_stale_marks
from extremal_course.grading.verdicts import judge
from extremal_course.source.pages import BookError


@dataclass(frozen=True)
class Output:
    """The table of marks, and the files beside it that share its name."""

    table: Path

    def beside(self, ending: str) -> Path:
        return self.table.with_name(f"{self.table.stem}-{ending}")

    def state(self) -> dict[str, Any]:
        """What the notebooks gave, and how we left the table."""
        try:
            return dict(json.loads(self.beside("state.json").read_text(encoding="utf-8")))
        except (OSError, ValueError, TypeError):
            return {}

    def save(self, state: dict[str, Any]) -> None:
        write_whole(self.beside("state.json"), json.dumps(state))


def whole_class(work: SetWork, listed: Sequence[Student]) -> list[Student]:
    """Those who were set the work, with the names and ids that a class list adds."""
    students = []
    for student in work.students:
        other = same_student(student, listed) or Student("")
        ids = tuple(dict.fromkeys([*student.ids, *other.ids]))
        students.append(replace(student, name=student.name or other.name, ids=ids))
    return students or list(listed)


def _outcomes(
    sheets: Sequence[Sheet], work: SetWork, limits: Limits, output: Output, report: Report
) -> dict[str, Outcome]:
    """Each notebook runs once, unless it or the limits or the library have changed."""
    asked = [(e.label, e.title, e.answers) for e in work.exercises]
    setting = hashlib.sha256(repr((asked, limits, library_fingerprint())).encode()).hexdigest()
    state = output.state()
    known = state.get("outcomes", {}) if state.get("setting") == setting else {}
    due = {sheet.digest: sheet for sheet in sheets if sheet.digest not in known}
    if due:
        report(f"Running {len(due)} notebooks. Their code runs with your rights.")
    pool = ThreadPoolExecutor(kernels_at_once(limits.megabytes))
    try:
        jobs = {pool.submit(find_answers, s, work.exercises, limits): d for d, s in due.items()}
        for count, job in enumerate(as_completed(jobs), start=1):
            known[jobs[job]] = asdict(job.result())
            report(f"Ran {count} of {len(due)}")
    finally:  # After an interruption, the next try goes on from here.
        pool.shutdown(cancel_futures=True)
        output.save(state | {"setting": setting, "outcomes": known})
    return {sheet.digest: Outcome(**known[sheet.digest]) for sheet in sheets}


def grade(
    work: SetWork,
    source: Path,
    students: Sequence[Student],
    output: Output,
    limits: Limits,
    gradebook: Gradebook | None,
    report: Report,
) -> None:
    if output.table.suffix.lower() != ".csv":
        raise BookError(f"--out names a CSV file, such as marks.csv, not {output.table}.")
    if source.is_dir() and output.table.resolve().is_relative_to(source.resolve()):
        raise BookError(f"{output.table} would lie among the submissions. Choose another --out.")
    piles, strays = sort_submissions(source, work, students)
    keys, shown = [pile.student.key for pile in piles], output.state().get("shown")
    read_entered(output.table, work, keys, shown)  # A fault in it should not wait for the run.
    sheets = [s.sheet for pile in piles for s in pile.notebooks if s.sheet]
    outcomes = _outcomes(sheets, work, limits, output, report)

    entered = read_entered(output.table, work, keys, shown)
    if entered and shown is None:
        earlier = output.beside("earlier.csv")
        earlier.write_bytes(output.table.read_bytes())
        report(f"Marks typed over an exercise's cannot be told from ours. {earlier} keeps them.")
    rows = [
        make_row(judge(p, work, outcomes), entered.get(p.student.key, Entered()), work)
        for p in piles
    ]
    bases = note_stale_marks(rows, work, output.state().get("bases", {}))
    text, shown = marks_as_csv(rows, work)
    write_whole(output.table, text)
    output.save(output.state() | {"shown": shown, "bases": bases})
    write_pages(rows, work, output.table, output.beside("feedback"), output.beside("written.html"))

    for row in rows:
        if row.verdict.remarks:
            report(f"{row.verdict.student}: {row.status}")
    for stray in strays:
        report(f"Nobody's file: {stray.path}, {stray.fault or 'which names no student'}.")
    if strays:
        report("To give a file to a student, put it in a folder named by their id.")
    final = sum(row.is_final for row in rows)
    report(f"{final} of {len(rows)} students have their final marks in {output.table}.")
    report(f"Their feedback is in {output.beside('feedback')}.")
    if any(row.verdict.marks is None and not row.is_final for row in rows):
        report("To settle an empty row, type a mark under every exercise, and grade again.")
    if any(row.unmarked for row in rows):
        report(f"Read {output.beside('written.html')}, enter those marks, and grade again.")
    if gradebook:
        text, notes = gradebook.filled(rows, out_of(work))
        write_whole(output.beside("upload.csv"), text)
        report("\n".join([*notes, f"Upload {output.beside('upload.csv')}."]))
