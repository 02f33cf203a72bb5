"""The commands that run.py offers to lecturers."""

from __future__ import annotations

import argparse
import io
import os
import sys
from collections.abc import Sequence
from pathlib import Path


def say(text: str) -> None:
    print(text, flush=True)


def course(arguments: argparse.Namespace) -> None:
    from . import roster
    from .class_list import ClassList
    from .course import Course, enrol

    folder, columns = arguments.folder, (arguments.id_column, arguments.name_column)
    listed = roster.read_whole(arguments.class_list, *columns, arguments.sheet)
    # Once numbers have been handed out, a student keeps their id unless the lecturer says not.
    if (folder / "course.json").exists() and Course(folder).assignments() and not columns[0]:
        listed = listed.for_course(Course(folder).students, ClassList.of(folder))
    changes = enrol(folder, listed.names, listed.separator)
    listed.save(folder)
    for line in changes:
        say(line)
    if listed.skipped:
        say(f"Not students: {', '.join(listed.skipped)}.")
    if listed.id_headings:
        say(f"The ids are from the column {', or else '.join(map(repr, listed.id_headings))}.")
    first, name = next(iter(listed.names.items()))
    say(f"{folder} has {len(listed.names)} students. The first has the id {first!r}")
    say(f"and the name {name!r}. Back the folder up, and show its secret to nobody.")


def hand_out(arguments: argparse.Namespace) -> None:
    from . import handout
    from .course import Course

    folder = handout.hand_out(Course(arguments.folder), arguments.assignment, say)
    say(f"Or send each student their own file from {folder}")


def grade(arguments: argparse.Namespace) -> None:
    from . import grading
    from .course import Course

    home = grading.grade(
        Course(arguments.folder),
        arguments.assignment,
        arguments.returned,
        say,
        arguments.timeout,
        arguments.afresh,
        export=arguments.export,
        column=arguments.column,
        withhold_answers=arguments.withhold_answers,
    )
    say(f"See marks.csv, written-answers.html, report.txt and the folder feedback, in {home}")


def rehearse(arguments: argparse.Namespace) -> None:
    from . import assignment, rehearsal

    source = assignment.Assignment(assignment.find(arguments.assignment))
    say(f"Running the model solution of {source.name} on {arguments.draws} sets of numbers.")
    if faults := rehearsal.faults(source, arguments.draws):
        raise ValueError("\n  ".join([f"{source.name} has faults:", *faults]))
    say(f"It passes its tests on them all, and earns its {source.points:g} points when handed in.")


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"must be a whole number, 1 or more; got {text!r}")
    return int(text)


def path(text: str) -> Path:
    return Path(text).expanduser()


def parser() -> argparse.ArgumentParser:
    whole = argparse.ArgumentParser(prog="run.py")
    whole.add_argument("--cwd", help=argparse.SUPPRESS)
    commands = whole.add_subparsers(required=True)
    each = {}
    for action in (course, hand_out, grade, rehearse):
        each[action] = one = commands.add_parser(action.__name__.replace("_", "-"))
        one.set_defaults(action=action)
        if action is not rehearse:
            one.add_argument("folder", type=path, help="the course's folder, outside the book")
        if action is not course:
            one.add_argument("assignment", help="its number or name, or the path of your own")
    add = each[course].add_argument
    add("class_list", type=path, help="CSV, xlsx or ods, with a column of ids")
    add("--id-column", metavar="HEADING", help="if it is not recognised")
    add("--name-column", metavar="HEADING", help="if it is not recognised")
    add("--sheet", help="if the workbook has several lists")
    add = each[grade].add_argument
    add("returned", type=path, nargs="?", help="the platform's zip, or a folder, if any are new")
    add(
        "--worksheet",
        "--gradebook",
        dest="export",
        type=path,
        metavar="FILE",
        help="Moodle's grading worksheet for this assignment, or Canvas's gradebook export",
    )
    add("--column", metavar="TITLE", help="this assignment's title in Canvas")
    add("--timeout", type=positive, metavar="SECONDS", help="for each cell (30)")
    add(
        "--withhold-answers",
        action=argparse.BooleanOptionalAction,
        help="keep the right figures out of the feedback",
    )
    add("--afresh", action="store_true", help="also run the notebooks that have not changed")
    each[grade].epilog = "Every option but --afresh is remembered for this assignment."
    each[rehearse].add_argument("--draws", type=positive, default=100, help="how many (100)")
    return whole


def main(words: Sequence[str] | None = None) -> None:
    arguments = parser().parse_args(words)
    if arguments.cwd:
        os.chdir(arguments.cwd)
    try:
        arguments.action(arguments)
    except (ValueError, OSError) as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit("Stopped. Nothing is lost, and the same command will go on from here.")


if __name__ == "__main__":
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    main()
