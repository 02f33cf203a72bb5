// Mend two of the page's own controls: the drawers of contents, and the download button.
(() => {
  for (const drawer of document.querySelectorAll("dialog[id$=sidebar-modal]")) {
    drawer.addEventListener("click", ({ target }) => {
      const link = target.closest("a[href]");
      if (!link) return;
      drawer.close();
      // On closing, the theme moves the focus back to the top, which would stop the scroll.
      const section =
        link.pathname === location.pathname && document.getElementById(link.hash.slice(1));
      drawer.addEventListener("close", () => section?.scrollIntoView?.(), { once: true });
    });
  }

  // From disk, a browser shows a linked notebook as text. It does save one that a script hands it.
  document.querySelector(".btn-download-notebook")?.addEventListener("click", (event) => {
    if (location.protocol !== "file:") return;
    event.preventDefault();
    const { href } = event.currentTarget;
    const script = Object.assign(document.createElement("script"), { src: `${href}.js` });
    script.addEventListener("load", () => {
      const link = document.createElement("a");
      link.href = URL.createObjectURL(
        new Blob([bookNotebook], { type: "application/x-ipynb+json" }),
      );
      link.download = href.split("/").pop();
      link.click();
    });
    document.head.append(script);
  });
})();
