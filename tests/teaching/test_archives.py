"""Zips, their limits, and which of several notebooks is graded."""

import io
import os
import zipfile

import nbformat
import pytest

from coursetools import unpacking
from coursetools.assignment import Assignment
from coursetools.choosing import choose
from coursetools.owners import Known
from coursetools.records import blank, note_files
from coursetools.returned import files_in
from tests.teaching.classroom import NAME, handout, solved, start
from tests.teaching.platforms import zipped

ZOE, SEAN = "Zoé Müller_1_assignsubmission_file", "Seán OBrien_2_assignsubmission_file"
NAMES = {"007": "Zoé Müller", "0042": "Seán O'Brien"}


@pytest.fixture
def home(tmp_path):
    return start(tmp_path, "id,name\n007,Zoé Müller\n0042,Seán O'Brien")


@pytest.fixture
def found_in(tmp_path):
    def found_in(content):
        (path := tmp_path / "download.zip").write_bytes(content)
        return files_in(path, NAME, NAMES, Known(NAMES))

    return found_in


def declaring(size, content):
    """A zip of one file that says it has this size."""
    archive = bytearray(zipped({"a.ipynb": content}))
    start = archive.rindex(b"PK\x01\x02") + 24
    archive[start : start + 4] = size.to_bytes(4, "little")
    return bytes(archive)


def locked():
    archive = bytearray(zipped({"a.ipynb": b"{}"}))
    archive[archive.rindex(b"PK\x01\x02") + 8] |= 1
    return bytes(archive)


def link():
    member, content = zipfile.ZipInfo("a.ipynb"), io.BytesIO()
    member.external_attr = 0o120777 << 16
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr(member, "../secret")
    return content.getvalue()


@pytest.mark.parametrize(
    ("own", "fault"),
    [
        (lambda: declaring(300_000_000, b"0"), "unpacks to more than 200 MB"),
        (lambda: declaring(60_000_000, b"0"), "is over 50 MB"),
        (lambda: declaring(10, b"0" * 10**7), "is damaged in its archive"),
        (lambda: zipped({f"{k}.txt": b"" for k in range(1001)}), "holds more than 1,000 files"),
        (lambda: zipped({"b.zip": zipped({"c.zip": zipped({"d": b""})})}), "has zips inside zips"),
        (lambda: zipped({"a.ipynb": b"{}"})[:-9], "is an archive that is damaged"),
        (
            lambda: zipped({"a.ipynb": b"{}"}, method=zipfile.ZIP_BZIP2),
            "is compressed in an unusual",
        ),
        (lambda: zipped({}), "is an archive with no files"),
        (locked, "is locked with a password"),
        (link, "is a link"),
    ],
)
def test_a_bad_zip_is_its_senders_fault_and_stops_nobody_else(found_in, own, fault):
    bad, other = found_in(zipped({f"{ZOE}/a.zip": own(), f"{SEAN}/a.pdf": b"%PDF"}))
    assert (bad.owner, other.owner) == ("007", "0042")
    assert bad.fault.startswith(fault)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (lambda: declaring(3_000_000_000, b"0"), "unpacks to more than 2,000 MB"),
        (lambda: zipped({str(k): b"" for k in range(20_001)}), "holds more than 20,000 files"),
        (
            lambda: zipped({f"{ZOE}/{k}.zip": declaring(190_000_000, b"0") for k in range(11)}),
            "2,000 MB",
        ),
        (lambda: b"<html>Please log in</html>", "is an archive that is damaged"),
    ],
)
def test_a_download_beyond_the_limits_is_refused(found_in, content, message):
    with pytest.raises(ValueError, match=message):
        found_in(content())


def test_no_name_in_a_zip_leads_anywhere_or_changes_its_sender(found_in, tmp_path):
    names = ["../../out.txt", f"{tmp_path}/out.txt", "..\\out.txt", f"../{SEAN}/out.txt"]
    files = found_in(zipped({f"{ZOE}/a.zip": zipped(dict.fromkeys(names, b"x"))}))
    assert [file.owner for file in files] == ["007"] * 4
    assert os.listdir(tmp_path) == ["download.zip"]
    assert not any(".." in file.name.split("/") for file in files)


def test_a_download_without_folders_and_without_the_flag_for_utf_8(found_in):
    content = zipped({"Zo__ M__ller_1_assignsubmission_file_a_b.pdf": b"%PDF"})
    (file,) = found_in(content.replace(b"Zo__ M__ller", "Zoé Müller".encode()))
    assert (file.owner, file.sender.entry) == ("007", f"{ZOE}_")


def test_a_name_that_only_looks_like_canvass_is_not_taken_for_it(home, found_in):
    (file,) = found_in(zipped({"hw_1_2_final.ipynb": solved(home, "007")}))
    assert (file.owner, file.sender) == ("007", None)


def test_what_is_neither_a_folder_nor_a_zip_is_named(tmp_path):
    (tmp_path / "a.rar").write_bytes(b"Rar!")
    for name, message in [("a.rar", "is not a folder, a zip"), ("b", "there is no folder or zip")]:
        with pytest.raises(ValueError, match=message):
            list(unpacking.entries(tmp_path / name, bool))


def chosen(home, files, record=None):
    record = blank() if record is None else record
    note_files(record, files)
    record["seen"] |= {file.digest: file.modified for file in files}
    return choose("007", files, Assignment(home / "source.ipynb", NAME), handout(home, "007"))


@pytest.mark.parametrize(("work_6", "by"), [("", "having more work"), ("x = 1", "name")])
def test_of_two_files_with_the_same_time_the_choice_is_explained(home, found_in, work_6, by):
    files = {
        f"{ZOE}/a.ipynb": solved(home, "007"),
        f"{ZOE}/b.ipynb": solved(home, "007", work_6=work_6),
    }
    first = chosen(home, found_in(zipped(files)), record := blank())
    assert len(first.work.code) == 6
    assert f"has the same time, so the one graded was chosen by {by}" in first.for_lecturer[-1]
    # Every file in a new download has the time of that download.
    later = found_in(zipped(files, (2027, 4, 1, 0, 0, 0)))
    assert chosen(home, later, record).digest == first.digest


def test_the_assignment_is_found_among_a_students_other_notebooks(home, found_in):
    content = io.BytesIO(
        zipped({"my-notebooks/hw.ipynb": solved(home, "007")}, (2027, 1, 1, 0, 0, 0))
    )
    other = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("x = 1") for _ in range(9)])
    with zipfile.ZipFile(content, "a") as archive:
        draft = nbformat.writes(solved(home, "007", work_1="draft = 1"))
        archive.writestr(zipfile.ZipInfo("old.ipynb", (2026, 1, 1, 0, 0, 0)), draft)
        for k in range(30):
            archive.writestr(
                zipfile.ZipInfo(f"{k}.ipynb", (2027, 2, 1, 0, 0, 0)), nbformat.writes(other)
            )
    choice = chosen(home, found_in(zipped({f"{ZOE}/all.zip": content.getvalue()})))
    assert choice.for_lecturer[:2] == [
        "Graded all.zip/my-notebooks/hw.ipynb.",
        "all.zip/old.ipynb differs, and was not graded.",
    ]
    assert choice.for_lecturer[-1] == "26 more of the files were not graded."


def test_a_students_own_notebook_comes_before_a_classmates_that_came_with_it(home, found_in):
    files = {
        f"{ZOE}/a.ipynb": solved(home, "007", work_6=""),
        f"{ZOE}/b.ipynb": solved(home, "0042"),
    }
    choice = chosen(home, found_in(zipped(files)))
    assert choice.for_lecturer[0] == "Graded a.ipynb." and "by its id" in choice.for_lecturer[-1]
