// Judge an answer against its key. This follows lifecalc/course/judging.py, and a test holds it so.
// Here every answer is a list, and a blank entry is NaN.
window.bookJudge = (() => {
  const UNKNOWN = "That is not the answer, nor one of the usual mistakes.";
  const sorted = (numbers) => [...numbers].sort((a, b) => a - b);

  function matches(key, given, expected, scale = 1) {
    const near = (x, k) => Math.abs(x - expected[k]) <= scale * key.within;
    return given.length === expected.length && given.every(near);
  }

  function slip(key, given, answer) {
    const fits = (change, scale) => matches(key, given.map(change), answer, scale);
    if (fits((x) => x / 100)) return "Is that a percentage? Give it as a fraction: 0.05 for 5%.";
    if (fits((x) => -x)) return "Check the sign.";
    if (!key.answer.every(Number.isInteger) && fits((x) => x, 20)) {
      return "You are close. Did you round along the way, or at the end?";
    }
    return null;
  }

  function sentence(positions, state) {
    const numbers = positions.map((k) => k + 1);
    const last = numbers.pop();
    if (last === undefined) return null;
    if (!numbers.length) return `Entry ${last} is ${state}.`;
    return `Entries ${numbers.join(", ")} and ${last} are ${state}.`;
  }

  function entryByEntry(key, given) {
    const all = [...given.keys()];
    const right = all.filter((k) => matches(key, [given[k]], [key.answer[k]]));
    const blank = all.filter((k) => Number.isNaN(given[k]));
    const wrong = all.filter((k) => !right.includes(k) && !blank.includes(k));
    const atWrong = (numbers) => wrong.map((k) => numbers[k]);
    const cause = wrong.length && slip(key, atWrong(given), atWrong(key.answer));
    const said = [sentence(right, "right"), sentence(wrong, "wrong"), cause];
    return [...said, sentence(blank, "missing")].filter(Boolean).join(" ");
  }

  function diagnosis(key, given) {
    const count = key.answer.length;
    const usual = key.mistakes.find(([, wrong]) => matches(key, given, wrong));
    if (usual) return usual[0];
    if (given.length !== count) {
      return `The answer should be a list of ${count} numbers; you gave ${given.length}.`;
    }
    if (count === 1) return slip(key, given, key.answer) ?? UNKNOWN;
    if (matches(key, sorted(given), sorted(key.answer))) {
      return "The numbers are right, but their order is not.";
    }
    return entryByEntry(key, given);
  }

  /** Read each doubtful entry so that it fits the answer, then each mistake, then otherwise. */
  function tries(key, meanings) {
    const known = [key.answer, ...key.mistakes.map(([, wrong]) => wrong)];
    const fitting = (wanted) =>
      meanings.map((each, k) => each.find((x) => matches(key, [x], [wanted[k]])) ?? each[0]);
    return [...known.map(fitting), meanings.map((each) => each.at(-1))];
  }

  /** The status of an answer, and what to say. `typed` is one text, or one for each entry. */
  return function judge(stored, typed) {
    const mistakes = Object.entries(stored.mistakes).map(([said, wrong]) => [said, [wrong].flat()]);
    const key = { within: stored.within, answer: [stored.answer].flat(), mistakes };
    const count = key.answer.length;
    const texts =
      typeof typed === "string" && count > 1 ? bookTyped.entries(typed) : [typed].flat();
    if (!texts.some((text) => text.trim())) return ["not attempted", "not attempted yet."];
    const meanings = texts.map((text) => (text.trim() ? bookTyped.readings(text) : [NaN]));
    const unread = texts.find((_, k) => !meanings[k].length);
    if (unread !== undefined) {
      const wanted = count > 1 ? `a list of ${count} finite numbers` : "one finite number";
      const shown = [...unread.trim()].slice(0, 40).join("");
      return ["wrong", `not yet. The answer should be ${wanted}; "${shown}" is not a number.`];
    }
    const given = tries(key, meanings);
    if (given.some((one) => matches(key, one, key.answer))) return ["right", "right."];
    const said = given.map((one) => diagnosis(key, one));
    const best = said.find((one) => Object.hasOwn(stored.mistakes, one));
    return ["wrong", `not yet. ${best ?? said.find((one) => one !== UNKNOWN) ?? UNKNOWN}`];
  };
})();
