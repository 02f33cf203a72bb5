// Where a browser refuses storage, the theme's scripts would stop. Give them one that lasts a page.
try {
  localStorage.getItem("mode");
} catch {
  const items = new Map();
  const value = {
    isTemporary: true,
    getItem: (name) => items.get(name) ?? null,
    setItem: (name, text) => items.set(name, String(text)),
    removeItem: (name) => items.delete(name),
  };
  Object.defineProperty(window, "localStorage", { value });
}
