"""The installation, with pip replaced by a script of its answers."""

import pytest

from starter import environment
from starter.environment import Environment

UNMET = "ERROR: ResolutionImpossible\n    The user requested (constraint) {}==1"
NO_WHEEL = "ERROR: No matching distribution found for turbohtml"
OFFLINE = "WARNING: Retrying (Retry(total=0, connect=None)) after connection broken\n" + NO_WHEEL


class Scripted(Environment):
    def __init__(self, home, *failures):
        (home / "pyproject.toml").write_text("[project]\nname = 'lifecalc'")
        (home / "pins").write_text("# pins\nNumPy==1\nsoup_sieve==1\nscipy==1\n")
        super().__init__(home, home, home / "pins")
        self.failures, self.calls, self.made = list(failures), [], 0

    def _create(self):
        self.made += 1
        self.python.parent.mkdir(parents=True, exist_ok=True)
        self.python.touch()

    def _pip(self, arguments):
        assert arguments[:2] == ["--only-binary", ":all:"]
        self.calls.append((arguments[-1], (self.home / arguments[3]).read_text().split()))
        return (1, self.failures.pop(0)) if self.failures else (0, "")


def test_it_installs_once_adds_extras_and_starts_again_when_the_pins_change(tmp_path):
    ours = Scripted(tmp_path)
    for extras in (["a"], ["a"], ["b"], ["a", "b"]):
        ours.provide(extras)
    assert ours.made == 1
    ours.pins.write_text("numpy==2")
    ours.provide(["a"])
    assert (ours.made, [call[0] for call in ours.calls]) == (2, [".[a]", ".[a,b]", ".[a]"])


def test_only_the_pins_that_cannot_be_met_are_dropped_until_pip_names_none(tmp_path):
    ours = Scripted(tmp_path, UNMET.format("numpy"), UNMET.format("soup-sieve"), NO_WHEEL)
    ours.provide(["a"])
    assert [len(pins) for _, pins in ours.calls] == [3, 2, 1, 0]
    assert ours.calls[2][1] == ["scipy==1"]


@pytest.mark.parametrize(
    ("said", "tries", "cause"),
    [
        (OFFLINE, 1, "could not reach the package server"),
        (f"SSLError(CERTIFICATE_VERIFY_FAILED)\n{OFFLINE}", 1, "certificate"),
        ("OSError: [Errno 28] No space left on device", 1, "disk is full"),
        ("HINT: this system does not have Windows Long Path support enabled", 1, "too long"),
        (NO_WHEEL, 2, "no ready-made turbohtml for Python 3"),
        ("something else", 2, "last lines are above"),
    ],
)
def test_a_failure_names_its_cause_and_is_tried_again_next_time(tmp_path, said, tries, cause):
    ours = Scripted(tmp_path, *[said] * tries)
    with pytest.raises(SystemExit, match=cause):
        ours.provide(["a"])
    assert ("network" in environment.cause(said)) == (OFFLINE in said)
    assert (ours.folder / "pip.log").read_text() == said
    ours.provide(["a"])
    assert len(ours.calls) == tries + 1
