// Show where a table, formula or piece of code goes on past the edge, and let a keyboard scroll it.
window.addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;
  const SCROLLERS =
    "pre, .pst-scrollable-table-container, .cell_output, .output, .math, mjx-container";
  const cues = new Map();

  function markEdge(box) {
    box.classList.toggle("goes-on", box.scrollWidth - box.clientWidth - box.scrollLeft > 2);
  }

  function update(box) {
    const scrolls = /auto|scroll/.test(getComputedStyle(box).overflowX);
    const isWide = scrolls && box.scrollWidth > box.clientWidth + 2;
    const isTall = scrolls && box.querySelector("table") && box.scrollHeight > box.clientHeight + 9;
    if (isWide || isTall) box.tabIndex = 0;
    else if (box.tabIndex === 0) box.removeAttribute("tabindex");
    // A table cut in the middle of a number could be misread, so it also gets words.
    if (isWide && box.querySelector("table") && !cues.has(box)) {
      const cue = Object.assign(document.createElement("div"), { className: "scroll-cue" });
      cue.textContent = "This table scrolls sideways →";
      cues.set(box, cue);
      box.before(cue);
    }
    if (cues.has(box)) cues.get(box).hidden = !isWide;
    if (isWide) markEdge(box);
    else box.classList.remove("goes-on");
  }

  const observer = new ResizeObserver((changes) => {
    requestAnimationFrame(() => {
      for (const { target } of changes) update(target);
    });
  });
  for (const box of document.querySelectorAll(`article :is(${SCROLLERS})`)) {
    box.addEventListener("scroll", () => markEdge(box), { passive: true });
    observer.observe(box);
  }
});
