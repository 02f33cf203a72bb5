// The search page: a list of passages, each with an excerpt.
(() => {
  const EXCERPT = 240; // characters
  const results = document.getElementById("search-results");

  function add(parent, tag, text = "", className = "") {
    const element = Object.assign(document.createElement(tag), { textContent: text, className });
    return parent.appendChild(element);
  }

  /** Where a text has the wanted words. */
  function places(text, wanted) {
    const all = [...text.matchAll(bookSearch.WORD)];
    return all.filter(([word]) => wanted.includes(bookSearch.stem(word)));
  }

  /** Show the stretch of the passage that has most of the words, from the start of a sentence. */
  function addExcerpt(item, { text, bold }, found) {
    const near = (first) =>
      found.filter(({ index }) => index >= first.index && index < first.index + 60);
    const worth = (first) =>
      new Set(near(first).map(([word]) => bookSearch.stem(word))).size +
      0.5 * bold.some((term) => text.startsWith(term, first.index));
    const at = found.reduce((a, b) => (worth(b) > worth(a) ? b : a), found[0])?.index ?? 0;
    const sentence = text.slice(0, at).match(/^.*[.?!] /)?.[0].length ?? 0;
    const start = at - sentence < 120 ? sentence : text.indexOf(" ", at - 80) + 1;
    const end = `${text} `.indexOf(" ", Math.min(start + EXCERPT, text.length));
    const excerpt = add(item, "p", start === sentence ? "" : "… ", "context");
    let done = start;
    for (const place of found.filter(({ index }) => index >= start && index < end)) {
      excerpt.append(text.slice(done, place.index));
      add(excerpt, "mark", place[0]);
      done = place.index + place[0].length;
    }
    excerpt.append(text.slice(done, end), end < text.length ? " …" : "");
  }

  function show(query) {
    const hits = bookSearch.find(query);
    const count = `${hits.length || "No"} passage${hits.length === 1 ? "" : "s"}`;
    results.replaceChildren();
    add(results, "p", `${count} found for “${query}”.`, "search-summary").role = "status";
    if (!hits.length) {
      const advice = add(results, "p", "Check the spelling, try fewer words, or look in the ");
      add(advice, "a", "index").href = "chapters/book-index.html";
      advice.append(" or the ");
      add(advice, "a", "notation").href = "chapters/notation.html";
      advice.append(".");
    }
    const list = add(results, "ul", "", "search");
    for (const { passage, wanted } of hits) {
      const item = add(list, "li");
      const all = places(`${passage.title} ${passage.text} ${passage.more}`, wanted);
      const marked = [...new Set(all.map(([word]) => word.toLowerCase()))].join(" ");
      const address = passage.url.replace("#", `?highlight=${encodeURIComponent(marked)}#`);
      add(item, "a", passage.title).href = address;
      if (passage.page !== passage.title) add(item, "span", passage.page, "search-page");
      addExcerpt(item, passage, places(passage.text, wanted));
    }
  }

  // Sphinx calls this with the page's query, once the page has loaded.
  Search.performSearch = show;
  if (document.readyState !== "loading") Search.init();
})();
