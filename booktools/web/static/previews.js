// Show an equation, theorem or term in place, while its reference has the pointer or the focus.
(() => {
  const box = Object.assign(document.createElement("div"), { id: "preview", hidden: true });
  box.role = "tooltip";
  document.querySelector("article")?.append(box);
  let current = null;
  let timer;

  function hide() {
    current?.removeAttribute("aria-describedby");
    current = null;
    box.hidden = true;
  }

  function place(link) {
    const at = link.getBoundingClientRect();
    const page = document.querySelector("article").getBoundingClientRect();
    const fitsBelow = at.bottom + box.offsetHeight + 8 < innerHeight;
    box.style.left = `${Math.max(page.left, Math.min(at.left, page.right - box.offsetWidth))}px`;
    box.style.top = `${fitsBelow ? at.bottom + 4 : Math.max(0, at.top - box.offsetHeight - 4)}px`;
  }

  async function show(link) {
    clearTimeout(timer);
    if (link === current) return;
    hide();
    current = link;
    window.MathJax?.typesetClear?.([box]);
    box.replaceChildren(document.getElementById(link.dataset.preview).content.cloneNode(true));
    box.hidden = false;
    link.setAttribute("aria-describedby", box.id);
    place(link);
    await window.MathJax?.typesetPromise?.([box]);
    if (link === current) place(link);
  }

  // The pointer needs a moment to cross from the link to the box.
  const hideSoon = () => {
    timer = setTimeout(hide, 250);
  };
  for (const link of document.querySelectorAll("a[data-preview]")) {
    for (const name of ["mouseenter", "focus"]) link.addEventListener(name, () => show(link));
    for (const name of ["blur", "click"]) link.addEventListener(name, hide);
    link.addEventListener("mouseleave", hideSoon);
  }
  box.addEventListener("mouseenter", () => clearTimeout(timer));
  box.addEventListener("mouseleave", hideSoon);
  window.addEventListener("scroll", () => current && place(current), { passive: true });
  document.addEventListener("keydown", ({ key }) => key === "Escape" && hide());
})();
