// Enlarge a figure with a tap or a click on it, or with its button.
(() => {
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
  const dialog = make("dialog", { id: "enlarged", ariaLabel: "Enlarged figure" });
  const close = make("button", { type: "button", textContent: "Close" });
  const view = make("div", { tabIndex: 0, role: "group", ariaLabel: "The figure, which scrolls" });
  dialog.append(close, make("span", { textContent: " The figure scrolls sideways →" }), view);
  window.addEventListener("popstate", () => dialog.close());
  dialog.addEventListener("click", () => dialog.close());
  document.body.append(dialog);

  const holders = [...document.querySelectorAll(".cell_output img")].map(
    (one) => one.parentElement,
  );
  for (const holder of new Set(holders)) {
    // A slider has many pictures, of which one is shown.
    const pictures = [...holder.querySelectorAll(":scope > img")];
    const enlarge = () => {
      const { src, alt } = pictures.find((picture) => picture.offsetWidth);
      view.replaceChildren(make("img", { src, alt }));
      dialog.showModal();
    };
    const button = make("button", { type: "button", className: "enlarge", textContent: "Enlarge" });
    pictures.at(-1).after(button);
    for (const control of [button, ...pictures]) control.addEventListener("click", enlarge);
  }
})();
