"""run.py, with the installation and the programs that it starts replaced by recorders."""

import sys

import pytest

import run


@pytest.fixture
def installed(monkeypatch):
    extras = []
    monkeypatch.setattr(run.ENVIRONMENT, "provide", extras.extend)
    return extras


@pytest.fixture
def started(installed, monkeypatch):
    steps = []
    monkeypatch.setattr(run.ENVIRONMENT, "run", lambda step, log=None: steps.append(step) or 0)
    return steps


@pytest.mark.parametrize("command", [["lab"], ["notebooks", "here"]])
def test_a_student_installs_no_tools_of_authors_or_lecturers(
    command, installed, started, monkeypatch
):
    monkeypatch.setattr(sys, "argv", ["run.py", *command])
    assert run.main() == 0
    assert installed == ["notebooks", "edition"]


def test_further_arguments_go_to_pytest(started, monkeypatch):
    monkeypatch.setattr(sys, "argv", ["run.py", "test", "-k", "euler", "--no-skips"])
    assert run.main() == 0
    assert [step[0] for step in started] == ["ruff", "ruff", "mypy", "pytest"]
    assert started[-1][-3:] == ["-k", "euler", "--no-skips"]


def test_a_failing_step_gives_its_exit_code(started, monkeypatch):
    monkeypatch.setattr(sys, "argv", ["run.py", "test"])
    monkeypatch.setattr(run.ENVIRONMENT, "run", lambda step: 3 * (step[0] == "mypy"))
    assert run.main() == 3


@pytest.mark.parametrize("failing", ["chapters", "tests"])
def test_the_notebooks_run_beside_the_other_tests_and_either_can_fail(
    started, monkeypatch, capsys, pytestconfig, failing
):
    def record(step, log=None):
        started.append(step)
        if log:
            log.write(b"what nbval said")
        return int(failing in step)

    monkeypatch.setattr(sys, "argv", ["run.py", "test", "--no-skips"])
    monkeypatch.setattr(run.ENVIRONMENT, "run", record)
    assert run.main() == 1
    both = [word for step in started[-2:] for word in step]
    assert both.count("--no-skips") == 2
    assert all(both.count(path) == 1 for path in pytestconfig.getini("testpaths"))
    assert [word[9:] for word in both if word[:9] == "--ignore="] == run.WITH_THE_NOTEBOOKS
    assert all(both.count(path) == 1 for path in run.WITH_THE_NOTEBOOKS)
    assert "what nbval said" in capsys.readouterr().out


def test_a_teaching_command_is_told_where_it_was_typed(started, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "argv", ["run.py", "grade", "course", "1", "--help"])
    assert run.main() == 0
    assert started[-1] == ["coursetools", "--cwd", str(tmp_path), "grade", "course", "1", "--help"]
