// The answers that this browser remembers, and each chapter's progress in the contents.
// Stored as {format: 1, answers: {"7.2a": {typed: ["9.03"], right: true}}}.
window.bookProgress = (() => {
  const NAME = "lifecalc-answers";
  const FORMAT = 1;
  let unsaved = null; // the answers, once storage has refused them

  function stored() {
    try {
      return JSON.parse(localStorage.getItem(NAME)) ?? {};
    } catch {
      return {};
    }
  }

  function read() {
    const { format, answers } = stored();
    const entries = Object.entries((format === FORMAT && answers) || {});
    return unsaved ?? Object.fromEntries(entries.filter(([, one]) => Array.isArray(one?.typed)));
  }

  function write(answers) {
    unsaved = answers;
    try {
      // What a later edition of the book has stored is left as it is.
      if (!(stored().format > FORMAT) && !localStorage.isTemporary) {
        localStorage.setItem(NAME, JSON.stringify({ format: FORMAT, answers }));
        unsaved = null;
      }
    } catch {
      // Storage is full or read-only, so the answers last as long as the page.
    }
    showInContents();
  }

  function showInContents() {
    const answers = read();
    for (const link of document.querySelectorAll(".bd-sidenav .toctree-l1 > a")) {
      const parts = bookParts[link.pathname.split("/").pop().replace(".html", "")] ?? [];
      link.querySelector(".chapter-progress")?.remove();
      if (!parts.some((part) => answers[part])) continue;
      const right = parts.filter((part) => answers[part]?.right).length;
      const badge = link.appendChild(document.createElement("span"));
      badge.className = "chapter-progress";
      badge.textContent = `${right}/${parts.length}`;
      badge.title = `${right} of ${parts.length} answers right`;
    }
  }

  showInContents();
  window.addEventListener("storage", showInContents);
  return { read, write, isSaved: () => !unsaved };
})();
