"""Made-up downloads from Moodle and Canvas, and readers that take uploads by their rules.

The readers restate what the platforms' importers require, and share no code with coursetools.
"""

import csv
import io
import re
import zipfile

import nbformat

MOODLE = {
    "en": "Identifier,Full name,Email address,Status,Grade,Maximum Grade,Grade can be changed,"
    "Last modified (submission),Last modified (grade),Feedback comments",
    "de": "ID,Vollständiger Name,E-Mail-Adresse,Status,Bewertung,Bestwertung,"
    "Bewertung kann geändert werden,Zuletzt geändert (Abgabe),Zuletzt geändert (Bewertung),"
    "Feedback als Kommentar",
    "fr": "Identifiant,Nom complet,Adresse de courriel,Statut,Note,Note maximale,"
    "La note peut être modifiée,Dernière modification (travail remis),"
    "Dernière modification (note),Feedback par commentaires",
}
PARTICIPANT = {"en": "Participant ", "de": "Teilnehmer/in", "fr": "Participant"}


def as_csv(rows, separator=","):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue()


def worksheet(names, first=48200, language="en", most="40.00"):
    """Student k has the address s<k>@uni.example, and the number first + k."""
    rows = [
        [f"{PARTICIPANT[language]}{first + k}", name, f"s{k}@uni.example", "Submitted", "", most]
        + ["Yes", "-", "-", ""]
        for k, name in enumerate(names)
    ]
    return "\ufeff" + as_csv([MOODLE[language].split(","), *rows])


def gradebook(names, titles=("Quiz (5520)", "Assignment 1 (5521)"), separator=","):
    """Student k has the SIS id 0<700 + k>, and the Canvas id 32000 + k."""
    point = "," if separator == ";" else "."
    rows = [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", *titles, "Final Score"],
        [""] * 5 + ["Manual Posting"] * len(titles) + [""],
        ["    Points Possible"] + [""] * 4 + [f"40{point}00"] * len(titles) + ["(read only)"],
    ]
    for k, name in enumerate(names):
        rows.append([name, 32000 + k, f"0{700 + k}", f"s{k}", "Life", *["7"] * len(titles), ""])
    rows.append(["Student, Test", 99871, "", "a3f1c9d2", "Life", *[""] * len(titles), ""])
    return as_csv(rows, separator)


def zipped(files, when=(2027, 3, 1, 12, 0, 0), method=zipfile.ZIP_DEFLATED):
    """`files` has bytes or notebooks, by name."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, file in files.items():
            data = file if isinstance(file, bytes) else nbformat.writes(file).encode()
            archive.writestr(zipfile.ZipInfo(name, when), data, method)
    return content.getvalue()


def unzipped(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def moodle_takes_marks(path, language="en"):
    """By participant number, the grade and the comment. Three headings must be there exactly."""
    heading, *rows = csv.reader(io.StringIO(path.read_text("utf-8-sig"), newline=""))
    known = MOODLE[language].split(",")
    who, grade, _, comment = (heading.index(known[k]) for k in (0, 4, 8, 9))
    assert all(len(row) == len(heading) for row in rows)
    start = len(PARTICIPANT[language])
    return {int(row[who][start:]): (float(row[grade]), row[comment]) for row in rows}


def moodle_takes_feedback(path):
    """By participant number: the second of at least four fields between underscores."""
    found = {}
    for name, content in unzipped(path.read_bytes()).items():
        folder, file = name.split("/")
        _, number, kind, plugin = folder.split("_", 4)[:4]
        assert (kind, plugin, file) == ("assignsubmission", "file", "feedback.html")
        found[int(number)] = content.decode()
    return found


def canvas_takes_marks(path):
    """By Canvas's numbers for the assignment and the student."""
    heading, *rows = csv.reader(io.StringIO(path.read_text("utf-8"), newline=""))
    assert heading[:5] == ["Student", "ID", "SIS User ID", "SIS Login ID", "Section"]
    numbers = [int(re.fullmatch(r".* \((\d+)\)", text)[1]) for text in heading[5:]]
    rows = [row for row in rows if "Points Possible" not in row[0]]
    return {
        (number, int(row[1])): float(mark)
        for row in rows
        for number, mark in zip(numbers, row[5:], strict=True)
    }


def canvas_takes_feedback(path):
    """By the first two numbers between underscores: the student's, and their file's."""
    files = unzipped(path.read_bytes()).items()
    return {tuple(int(p) for p in name.split("_") if p.isdigit())[:2]: file for name, file in files}
