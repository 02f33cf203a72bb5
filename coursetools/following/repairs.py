"""Find which lost parts come right once the student's earlier slips are put right.

First the earlier answers are replaced by the right ones. But a slip is often in something that no
task asks for, such as a discount factor or a helper function. So what two lost parts share is also
tried with other values, and with small corrections to its code. A change that makes the earlier
part right is a repair of that slip, and a later part that it makes right has no slip of its own.
"""

from __future__ import annotations

import ast
import itertools
import json
import time
import warnings
from collections.abc import Callable, Iterator
from numbers import Real
from types import ModuleType
from typing import Any

from .. import model, probe, statements
from . import corrections, values
from .parts import Found, Part, Repair
from .replay import Pin, Replay

_FOR_SEARCHING = 0.5  # of the time. The rest is kept for replacing answers, which is quick


def answer(request: str) -> None:
    """Publish what has been found after each part, in case the kernel has to be stopped."""
    followed = []
    with model.quietly(), warnings.catch_warnings(action="ignore"):
        try:
            search = Search(**json.loads(request))
            for one in search.followed():
                followed.append(one)
                probe.publish({"followed": followed})
        except TimeoutError:
            return
    probe.publish(
        {"followed": followed, "finished": not search.is_cut_short, "doubts": search.doubts()}
    )


class Search:
    """Goes through the parts in order, and keeps the repairs that it has found."""

    def __init__(
        self,
        cells: list[dict[str, Any]],
        parts: list[dict[str, Any]],
        solution: list[str | None],
        seconds: float,
    ) -> None:
        self.deadline = time.monotonic() + seconds
        self.end_of_search = time.monotonic() + _FOR_SEARCHING * seconds
        self.is_cut_short = False
        self.model = _at_each_test(solution)
        self.replay = Replay(cells)
        self.parts = [self._placed(Part(**one, number=k)) for k, one in enumerate(parts)]
        self.answers: list[Repair] = []  # the right answers to the lost parts so far
        self.helpful: list[Repair] = []  # other repairs, which have made a later part right
        self.charged: list[Part] = []
        right = [part for part in self.parts if part.is_right(part.found)]
        self.sound = {k for one in right for k in self.replay.proved_by(one.asked, one.lines)}

    def followed(self) -> Iterator[dict[str, Any]]:
        """Each part that an earlier slip has changed, with its value once that is put right."""
        for part in self.parts:
            if part.is_right(part.found):
                continue
            found, repairs = self._repaired(part) if self._can_replay(part) else (part.found, [])
            used = [one for one in repairs if one.touches(part.names)]
            causes = frozenset(k for one in used for k in one.causes)
            follows = part.is_right(found) and bool(self.charged)
            if follows and not causes:  # it was enough to pass over an earlier error
                causes = frozenset([self.charged[-1].number])
            if causes and "value" in found and not part.is_unchanged(found):
                clues = sorted({name for one in used for name in one.clues})
                yield found | {"part": part.number, "causes": sorted(causes), "names": clues}
            if follows:
                repaired = {
                    pin.name for one in used if _is_in(one, self.helpful) for pin in one.pins
                }
                proved = self.replay.proved_by(part.asked, part.rests_on)
                self.sound |= proved - self.replay.needed(repaired, part.end)
            else:
                causes = frozenset([part.number])
                self.charged.append(part)
            self.answers += [Repair((pin,), causes) for pin in self._right_answer(part)]

    def doubts(self) -> list[list[int]]:
        """The groups of charged parts that rest on code which gives no right answer."""
        groups: list[set[int]] = []
        for one, other in itertools.combinations(self.charged, 2):
            mended = {pin.line for repair in other.before for pin in repair.pins}
            if set(self._shared(one, other)) - mended:
                pair = {one.number, other.number}
                joined = pair.union(*(group for group in groups if group & pair))
                groups = [*(group for group in groups if not group & pair), joined]
        return sorted(map(sorted, groups))

    def _placed(self, part: Part) -> Part:
        part.asked = statements.uses(ast.parse(part.expression))
        part.end = sum(line.cell < part.after for line in self.replay.lines)
        part.lines = self.replay.needed(part.asked, part.end)
        return part

    def _can_replay(self, part: Part) -> bool:
        """Whether a replay gives what the notebook gave: by the statements needed, or by all."""
        if not part.lines:
            return False
        known = {pin.name for one in self.answers for pin in one.pins} - part.asked
        if "value" not in part.found:  # an error anywhere above may have stopped it
            known = set()
        part.rests_on = self.replay.needed(part.asked, part.end, known)
        part.names = part.asked.union(*(self.replay.lines[k].uses for k in part.rests_on))
        for lines in (part.lines, set(range(self.replay.start, part.end))):
            began = time.monotonic()
            found = self.replay.value(part.expression, lines, [], 0, self._time_left())
            if part.is_unchanged(found):
                part.lines, part.seconds = lines, 1 + 10 * (time.monotonic() - began)
                part.values = dict(self.replay.names)
                return True
            if "value" in found and "value" not in part.found:
                part.rests_on = set()  # its own statements run, and another has stopped their cell
        return False

    def _value(self, part: Part, repairs: list[Repair]) -> dict[str, Any]:
        earlier = max((one.after for one in self.parts if one.after < part.after), default=0)
        pins = [pin for one in repairs for pin in one.pins]
        seconds = min(part.seconds, self._time_left())
        return self.replay.value(part.expression, part.lines, pins, earlier, seconds)

    def _time_left(self) -> float:
        if (left := self.deadline - time.monotonic()) <= 0:
            raise TimeoutError
        return left

    def _must_stop_searching(self) -> bool:
        self.is_cut_short = time.monotonic() > self.end_of_search
        return self.is_cut_short

    def _repaired(self, part: Part) -> tuple[Found, list[Repair]]:
        """The part under repairs that make it right, or else under all that are known."""
        # What a part tests is never put right for it, even if an earlier part tested it too.
        answers = [one for one in self.answers if not one.touches(part.asked)]
        helpful = [one for one in self.helpful if self._may_serve(one, part)]
        bases = [answers, answers + helpful] if helpful else [answers]
        for base in bases:
            if part.is_right(found := self._value(part, base)):
                return found, base
        guessed: dict[int, list[Repair]] = {}
        for earlier, repairs in self._repairs_shared_with(part):
            for base in bases:
                if part.is_right(mended := self._value(part, base + repairs)):
                    self.helpful += [one for one in repairs if not _is_in(one, self.helpful)]
                    return mended, base + repairs
            if repairs[-1].clues and not any(earlier.number in one.causes for one in helpful):
                guessed.setdefault(earlier.number, repairs)
        # It may have an earlier slip that no part has yet confirmed, and another besides.
        part.before, part.guessed = bases[-1], [one for some in guessed.values() for one in some]
        if part.guessed and "value" in (mended := self._value(part, part.before + part.guessed)):
            self.helpful += part.guessed if part.is_right(mended) else []
            return mended, part.before + part.guessed
        return found, part.before

    def _may_serve(self, repair: Repair, part: Part) -> bool:
        return repair.touches(part.names) and not repair.touches(part.asked & self.replay.given)

    def _repairs_shared_with(self, part: Part) -> Iterator[tuple[Part, list[Repair]]]:
        """Repairs of the charged parts that could serve this one too. Values are quicker to try."""
        charged = [one for one in self.charged if one.seconds and one.rests_on and part.rests_on]
        suspects: list[tuple[Part, Callable[[Part, Any, list[Repair]], Repair | None], Any]] = []
        for one in charged:
            names = self._suspects(one, part)
            suspects += [(one, self._by_value, name) for name in names]
            suspects += [(one, self._by_namesakes, tuple(self._suspects(one, one)))] * bool(names)
        suspects += [(q, self._by_correction, k) for q in charged for k in self._shared(q, part)]
        for earlier, search, suspect in suspects:
            if suspect not in earlier.repairs and not self._must_stop_searching():
                earlier.repairs[suspect] = []
                for guessed in [[], earlier.guessed] if earlier.guessed else [[]]:
                    if repair := search(earlier, suspect, earlier.before + guessed):
                        earlier.repairs[suspect] = [*guessed, repair]
                        break
            if repairs := earlier.repairs.get(suspect):
                yield earlier, repairs

    def _suspects(self, earlier: Part, part: Part) -> list[str]:
        """The names that both parts rest on: the student's own in order, then the given."""
        shared = list(earlier.names & part.names - earlier.asked - (part.asked & self.replay.given))
        shared = [name for name in shared if not isinstance(part.values.get(name), ModuleType)]
        places = {name: self.replay.place(name, earlier.end) for name in shared}
        known = [
            (name in self.replay.given, k, name) for name, k in places.items() if k is not None
        ]
        return [name for _, _, name in sorted(known)]

    def _shared(self, earlier: Part, part: Part) -> list[int]:
        """The student's own statements that both parts rest on, and no right answer does."""
        lines = [(k, self.replay.lines[k]) for k in earlier.rests_on & part.rests_on - self.sound]
        own = [(k, line.statement) for k, line in lines if line.own and line.code]
        return sorted(k for k, one in own if not isinstance(one, ast.Import | ast.ImportFrom))

    def _by_value(self, part: Part, name: str, base: list[Repair]) -> Repair | None:
        """A value for this name that makes the part right: one of the model's, or a number."""
        line, theirs = self.replay.place(name, part.end), part.values.get(name)
        assert line is not None

        def repair(value: Any) -> Repair:
            return Repair((Pin(name, line, value),), frozenset([part.number]), (name,))

        def tried(value: Any) -> Found:
            return self._value(part, [*base, repair(value)])

        is_theirs = name in self.replay.lines[line].sets and self.replay.lines[line].own
        if is_theirs or isinstance(theirs, Real):
            for value in values.from_model(name, theirs, self.model[part.task]):
                if part.is_right(tried(value)):
                    return repair(value)
        if isinstance(theirs, Real):
            number = values.solved(lambda x: part.errors(tried(x)), float(theirs), part.within)
            if number is not None and part.is_right(tried(number)):
                return repair(number)._replace(clues=())  # many a number would do as well
        return None

    def _by_namesakes(
        self, part: Part, names: tuple[str, ...], base: list[Repair]
    ) -> Repair | None:
        """The model's values for all of these names that it has, if they make the part right."""
        right = self.model[part.task]
        pins = tuple(
            Pin(name, line, values.like(part.values.get(name), right[name]))
            for name in names
            if name in right.keys() - self.replay.given
            and (line := self.replay.place(name, part.end)) is not None
        )
        repair = Repair(pins, frozenset([part.number]))
        return (
            repair if len(pins) > 1 and part.is_right(self._value(part, [*base, repair])) else None
        )

    def _by_correction(self, part: Part, number: int, base: list[Repair]) -> Repair | None:
        """A small change to this statement that makes the part right."""
        line = self.replay.lines[number]
        assert line.statement is not None
        given = [name for name in self.replay.given if isinstance(part.values.get(name), Real)]
        name = min(line.sets & part.names)
        for code in corrections.corrected(line.statement, given):
            if self._must_stop_searching():
                break
            clues = (name,) if len(line.sets) == 1 else ()
            repair = Repair((Pin(name, number, code),), frozenset([part.number]), clues)
            if part.is_right(self._value(part, [*base, repair])):
                return repair
        return None

    def _right_answer(self, part: Part) -> Iterator[Pin]:
        """The model's values for the names in a part, if the student made an attempt at it."""
        if part.found == {"fault": "undefined"}:  # None, or a stub
            return
        right = self.model[part.task]
        for name in sorted(part.asked & right.keys() - self.replay.given):
            if (line := self.replay.place(name, part.end)) is not None:
                yield Pin(name, line, values.like(part.values.get(name), right[name]))


def _at_each_test(cells: list[str | None]) -> list[dict[str, Any]]:
    """The model solution's names as they stand at each test."""
    names, found = model.namespace(), []
    for code in cells:
        if code is None:
            found.append(dict(names))
        else:
            model.run(statements.parse(code), names)
    return found


def _is_in(repair: Repair, repairs: list[Repair]) -> bool:
    """By identity, since arrays cannot be compared with ==."""
    return any(repair is one for one in repairs)
