"""Class lists as the platforms export them, and a class that keeps its ids."""

import csv
import io

import pytest

from coursetools import roster
from coursetools.course import Course
from tests.teaching.classroom import command, start
from tests.teaching.platforms import as_csv, gradebook, worksheet

NAMES = ["Zoé Müller", "Seán O'Brien"]
BY_ADDRESS = {"s0@uni.example": NAMES[0], "s1@uni.example": NAMES[1]}
BY_NUMBER = {"007": NAMES[0], "0042": NAMES[1]}


@pytest.fixture
def read(tmp_path):
    def read(text, *options):
        (path := tmp_path / "list.csv").write_text(text, "utf-8")
        return roster.read_whole(path, *options)

    return read


@pytest.mark.parametrize("language", ["en", "de", "fr"])
def test_a_worksheet_gives_addresses_for_ids_and_keeps_its_columns(read, language):
    text = worksheet(NAMES, language=language).replace("-,-,\r", '-,-,"Good,\nbut, late"\r')
    found = read(text)
    assert (found.names, found.platform) == (BY_ADDRESS, "Moodle")
    assert found.numbers() == {"48200": "s0@uni.example", "48201": "s1@uni.example"}
    assert len(found.heading) == 10 and found.rows["s1@uni.example"][-1] == "Good,\nbut, late"


@pytest.mark.parametrize(
    "heading",
    [
        "Identifier,Full name,ID number,Email address",
        "ID,Vollständiger Name,ID-Nummer,E-Mail-Adresse",
        "Identifiant,Nom complet,Numéro d’identification,Adresse de courriel",
    ],
)
def test_a_student_number_is_preferred_where_there_is_one(read, heading):
    found = read(f"{heading}\nParticipant 1,A,007,a@x.example\nParticipant 2,B,,b@x.example")
    assert found.names == {"007": "A", "b@x.example": "B"}
    assert found.id_headings == heading.replace("’", "'").split(",")[2:]


@pytest.mark.parametrize("column", [None, "Identifier"])
def test_the_participant_number_is_never_the_id(read, column):
    with pytest.raises(ValueError, match="changes with each assignment, so it cannot be the id"):
        read("Identifier,Full name,Status\nParticipant 48200,A,No submission", column)


@pytest.mark.parametrize(
    "heading",
    [
        "First name,Last name,ID number,Institution,Email address,Course total (Real)",
        "Vorname,Nachname,ID-Nummer,Institution,E-Mail-Adresse,Kurs gesamt (Punkte)",
        "Prénom,Nom de famille,Numéro d'identification,Institution,Adresse de courriel,Total",
    ],
)
def test_moodles_other_exports(read, heading):
    rows = "Zoé,Müller,,,s0@uni.example,-\nSeán,O'Brien,,,s1@uni.example,-"
    assert read(f"{heading}\n{rows}").names == BY_ADDRESS


@pytest.mark.parametrize(
    ("separator", "words"),
    [
        (",", ["    Points Possible", "Manual Posting", "Student, Test"]),
        (";", ["    Mögliche Punkte", "Manuelles Posten", "Testteilnehmer"]),
        (";", ["    Points possibles", "Publication manuelle", "test, Étudiant"]),
    ],
)
def test_canvass_extra_rows_are_not_students(read, separator, words):
    text = gradebook(["Öne, Ann", "Test, Bo"], separator=separator)
    for old, new in zip(
        ["    Points Possible", "Manual Posting", "Student, Test"], words, strict=True
    ):
        text = text.replace(old, new)
    found = read(text)
    assert found.names == {"0700": "Öne, Ann", "0701": "Test, Bo"}
    assert (found.numbers()["32001"], found.points[6][:2], len(found.skipped)) == ("0701", "40", 3)


def test_canvas_without_sis_ids_and_with_split_names(read):
    text = "LastName,FirstName,ID,SIS Login ID,Section\n    Points Possible,,,,\nÖne,Ann,3,s1,A"
    assert read(text).names == {"s1": "Ann Öne"}


@pytest.mark.parametrize(
    "footer",
    [
        "Total,2\n\nExported on 2026-10-01",
        "Anzahl:,2\nStand: 01.10.2026",
        ",Moyenne\nExporté le 01/10/2026,par le secrétariat",
        "2 students",
        "Confidential",
        "2026-10-01 12:00",
    ],
)
def test_footers_are_not_students_and_are_named(read, footer):
    found = read(f"ID,Name\n007,Zoé Müller\n0042,Seán O'Brien\n{footer}")
    assert found.names == BY_NUMBER
    assert len(found.skipped) == len([line for line in footer.splitlines() if line])


def test_students_who_look_like_footers_stay(read):
    assert read("Name,Login\nPage Sum,sum\nAl Mean,total2\n,xy1").names == {
        "sum": "Page Sum",
        "total2": "Al Mean",
        "xy1": "",
    }


@pytest.mark.parametrize(
    ("first", "expected"),
    [
        (worksheet(NAMES), BY_ADDRESS),
        ("id,name\n007,Zoé Müller\n0042,Seán O'Brien", BY_NUMBER),
        ("id,name,email\n007,Z,S0@uni.example\n0042,S,s1@uni.example", BY_NUMBER),
    ],
)
def test_nobody_leaves_and_joins_with_the_next_worksheet(tmp_path, capsys, first, expected):
    course = start(tmp_path, first, "utf-8").parent
    (tmp_path / "next.csv").write_text(worksheet([*NAMES, "New One"], 51200, "de"), "utf-8")
    capsys.readouterr()
    command("course", course, tmp_path / "next.csv")
    assert Course(course).students == expected | {"s2@uni.example": "New One"}
    said = capsys.readouterr().out
    assert said.count("Joined") == 1 and "Left" not in said


@pytest.mark.parametrize("text", [worksheet(NAMES, language="de"), gradebook(NAMES)])
def test_an_export_may_have_its_columns_moved_and_its_headings_in_capitals(read, text):
    heading, *rows = csv.reader(io.StringIO(text.lstrip("\ufeff")))
    moved = read(as_csv(row[::-1] for row in ([name.upper() for name in heading], *rows)))
    assert (moved.names, moved.numbers()) == (read(text).names, read(text).numbers())
