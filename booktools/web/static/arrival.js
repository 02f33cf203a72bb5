// On arriving from the search, mark its words in the passage and bring the best paragraph into view.
window.addEventListener("load", async () => {
  const words = new URLSearchParams(location.search).get("highlight")?.split(" ").filter(Boolean);
  const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
  await window.MathJax?.startup?.promise;
  if (!words?.length || !target) return;

  const escaped = words.map((word) => word.replace(/[.*+?^${}()|[\]\\]/g, "\\$&"));
  const pattern = new RegExp(`(?<![\\p{L}\\d])(${escaped.join("|")})(?![\\p{L}\\d])`, "iu");
  const passage = target.matches("dt") ? [target, target.nextElementSibling] : [target];
  const scope = (element) =>
    element.closest("section:has(> :is(h1, h2, h3, h4)), .exercise, dt, dd");
  const isSearched = (element) =>
    passage.includes(scope(element)) && !element.closest(".cell_input, .solution, .answers");

  // A symbol arrives as in the excerpts, such as ₜpₓ. In a formula its letters are plain.
  const symbols = words
    .filter((word) => /\p{Lm}/u.test(word))
    .map((word) => word.normalize("NFKD"));
  const marks = [];
  for (const element of passage.flatMap((one) => [one, ...one.querySelectorAll("*")])) {
    if (!isSearched(element) || element.closest("mjx-container, style")) continue;
    if (element.matches(".math")) {
      const numbers = [...element.querySelectorAll("mn, .eqno")].map((one) => one.textContent);
      const hasSymbol = symbols.some((symbol) => element.textContent.includes(symbol));
      if (hasSymbol || pattern.test(numbers.join(" "))) marks.push(element);
      continue;
    }
    for (const node of [...element.childNodes].filter((one) => one instanceof Text)) {
      const pieces = node.data.split(pattern).map((text, k) => {
        if (k % 2 === 0) return text;
        marks.push(Object.assign(document.createElement("mark"), { textContent: text }));
        return marks.at(-1);
      });
      if (pieces.length > 1) node.replaceWith(...pieces);
    }
  }
  for (const mark of marks) mark.classList.add("highlighted");

  // Stay at the heading if it has the words. Otherwise prefer a term in bold, then many words.
  const block = (mark) => mark.closest("p, tr, pre, div.math, dt, h1, h2, h3, h4") ?? mark;
  const worth = (mark) => {
    const together = marks.filter((other) => block(other) === block(mark));
    const count = new Set(together.map((one) => one.textContent.toLowerCase().slice(0, 5))).size;
    return count + 0.5 * Boolean(mark.closest("strong, h1, h2, h3, h4, .admonition-title, dt"));
  };
  const best = marks.reduce((a, b) => (worth(b) > worth(a) ? b : a), marks[0]);
  target.scrollIntoView({ behavior: "instant" });
  if (best?.getBoundingClientRect().bottom > 0.8 * innerHeight) {
    best.scrollIntoView({ behavior: "instant", block: "center" });
  }
});
