// Read numbers as students type them. This follows lifecalc/course/typed.py, and a test holds it so.
window.bookTyped = (() => {
  // The marks between thousands and before the decimals, in the order in which they are tried.
  const STYLES = [",.", " .", " ,", ".,"];
  const UNIT = "(?:EUR|CHF|USD|DZD|[€$£]|euros?|francs?|dollars?|crowns?)";
  const AROUND = new RegExp(`^(?:= ?)?(?:${UNIT} ?)?| ?${UNIT}$`, "g");

  /** What a typed number could mean, the likeliest first. Empty if it is not a number. */
  function readings(typed) {
    const spaced = typed.replace(/[\s'’_]+/g, " ").trim();
    const text = spaced.replace(/[−–]/g, "-").replace(AROUND, "");
    const parts = text.match(/^([+-]?) ?([0-9., ]*[0-9][.]?)([eE][+-]?[0-9]{1,2})? ?(%?)$/);
    if (!parts || text.length > 60) return [];
    const [, sign, digits, exponent = "", percent] = parts;
    const found = [];
    for (const [thousands, point] of STYLES) {
      const [whole, ...rest] = digits.split(point);
      const decimals = rest.join(point);
      const grouped = new RegExp(`^(?:[0-9]*|[1-9][0-9]{0,2}(?:[${thousands}][0-9]{3})+)$`);
      if (grouped.test(whole) && /^[0-9]*$/.test(decimals)) {
        found.push(Number(`${sign}0${whole.replaceAll(thousands, "")}.${decimals}0${exponent}`));
      }
    }
    return percent ? [...found.map((x) => x / 100), ...found.filter((x) => x > 1)] : found;
  }

  /** The entries of a list that is written as one text, such as "[6,000, 9,000]". */
  function entries(typed) {
    const text = typed.trim().replace(/^[[\]()]+|[[\]()]+$/g, "");
    if (text.includes(";")) return text.split(";");
    if (text.includes(", ")) return text.split(", ");
    return /^-?[1-9][0-9]{0,2}(,[0-9]{3})+$/.test(text) ? [text] : text.split(",");
  }

  return { readings, entries };
})();
