import io
import re
import zipfile

import pytest

from extremal_course.assignments.roster import Student, read_roster
from extremal_course.grading import inbox
from extremal_course.grading.gradebook import Gradebook
from extremal_course.grading.marks import Entered, Row
from extremal_course.grading.senders import senders
from extremal_course.grading.verdicts import Verdict
from extremal_course.source.pages import BookError

CLASS = [
    Student("12", "O'Neil, Zoë", ("12", "zo17@example.org")),
    Student("3405", "Ann Lee", ("3405",)),
    Student("3406", "Ann Lee Smith", ("3406",)),
]


@pytest.mark.parametrize(
    ("path", "keys"),
    [
        ("oneilzoe_LATE_12_3405_work.ipynb", ["12"]),
        ("Ann Lee Smith_3405_assignsubmission_file/w.ipynb", ["3406"]),
        ("77-3406 - Ann Lee - Jan 12, 2027 1200 PM - w.ipynb", ["3405"]),
        ("Week 12_zo17_attempt_2027-01-12-10-00-00_w.ipynb", ["12"]),
        ("12/w.ipynb", ["12"]),
        ("week 12/3405.ipynb", ["3405"]),
        ("week 12/final.ipynb", []),
        ("STAT 3405/bob.ipynb", []),
        ("Mary Ann Lee_22_assignsubmission_file/w.ipynb", []),
        ("week-3405-abcdef.ipynb", []),
    ],
)
def test_a_path_names_its_sender(path, keys):
    assert [s.key for s in senders(path, CLASS, re.compile(r"week-\d+-abcdef"))] == keys


def zipped(members):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def test_zips_are_opened_within_limits(tmp_path, monkeypatch):
    monkeypatch.setattr(inbox, "LARGEST_NOTEBOOK", 5000)
    inner = zipped({"w.ipynb": "{}", "deep.zip": zipped({"w.ipynb": "{}"})})
    members = {"a.zip": inner, "big.ipynb": " " * 10**7, "cut.zip": inner[:50], "/root.ipynb": "{}"}
    (path := tmp_path / "all.zip").write_bytes(zipped(members))
    found = {handed.path: handed.fault is None for handed in inbox.Inbox(path)}
    readable = {"/root.ipynb": True, "a.zip/w.ipynb": True}
    assert found == readable | dict.fromkeys(["a.zip/deep.zip", "big.ipynb", "cut.zip"], False)
    assert list(tmp_path.iterdir()) == [path]
    monkeypatch.setattr(inbox, "LARGEST_TOTAL", 4000)
    with pytest.raises(BookError, match="holds over"):
        list(inbox.Inbox(path))


@pytest.mark.parametrize(
    ("export", "filled"),
    [
        (
            "OrgDefinedId,Username,End-of-Line Indicator\n#3405,#al,#\n#9,#,#",
            "OrgDefinedId,Username,week1 Points Grade,End-of-Line Indicator\n"
            "#3405,#al,3,#\n#9,#,,#",
        ),
        (
            "Username,Week 1 Points Grade <Numeric MaxPoints:10>,Week 10 Points Grade\n3405,,7",
            "Username,Week 1 Points Grade <Numeric MaxPoints:10>,Week 10 Points Grade\n3405,7.5,7",
        ),
        (
            "Identifier,Full name,Grade,Maximum Grade\nParticipant 5,Ann Lee,,100.00",
            "Identifier,Full name,Grade,Maximum Grade\nParticipant 5,Ann Lee,75,100.00",
        ),
        (
            "First name;Last name;Assignment: Week 1 (Real)\nAnn;Lee;-\nBo;Ek;2",
            "First name;Last name;Assignment: Week 1 (Real)\nAnn;Lee;3\nBo;Ek;2",
        ),
    ],
)
def test_an_export_gets_the_marks_and_is_otherwise_kept(export, filled, tmp_path):
    (path := tmp_path / "export.csv").write_text(export, encoding="utf-8")
    rows = [Row(Verdict(student), Entered(), {"a": 3}, []) for student in CLASS[:2]]
    text, notes = Gradebook(path, read_roster(path), None, ["week1"]).filled(rows, 4)
    assert text.splitlines() == filled.splitlines()
    assert any("Left out 12" in note for note in notes)


def test_an_unclear_column_is_asked_for(tmp_path):
    (path := tmp_path / "export.csv").write_text("Student,ID,Essay (5),Quiz (6)\nAnn Lee,3405,1,2")
    with pytest.raises(BookError, match=r"--item one of \['Essay \(5\)', 'Quiz \(6\)'\]"):
        Gradebook(path, read_roster(path), None, ["week1"])
    row = Row(Verdict(CLASS[1]), Entered(), {"a": 3}, [])
    assert (
        Gradebook(path, read_roster(path), "quiz", []).filled([row], 4)[0].endswith("3405,1,3\r\n")
    )
