/**
 * Load the player from its sources, with no build step and no request: each module becomes a
 * blob, and its imports are pointed at the blobs before it.
 *
 * @param {[string, string][]} sources names and texts, each after those that it imports
 * @param {string} styles
 */
export function boot(sources, styles) {
  if (globalThis.variateLab) return;
  const sheet = document.createElement("style");
  sheet.textContent = styles;
  document.head.append(sheet);
  /** @type {Map<string, string>} */
  const urls = new Map();
  for (const [name, source] of sources) {
    const linked = source.replace(/"\.\/([\w-]+\.js)"/g, (all, file) =>
      urls.has(file) ? `"${urls.get(file)}"` : all,
    );
    const blob = new Blob([linked, `\n//# sourceURL=${name}`], { type: "text/javascript" });
    urls.set(name, URL.createObjectURL(blob));
  }
  globalThis.variateLab = import(String(urls.get("index.js")));
  dispatchEvent(new Event("variate-lab"));
}
