/** Showing, hiding and lighting a scene's panels and parts. */

/** @import { Focus, Panel, Row } from "../base/types" */

const DIMMED = 0.22; // the opacity of what is not lit

/**
 * Multiply the opacity of every mark and axis by its entry in the signal `veil`, and let the
 * signal `titles` rename axes.
 * @param {Row} spec Vega's
 * @returns {string[]} the entries' keys: a mark's styles, or an axis's scale and which of it
 */
export function veil(spec) {
  /** @type {Set<string>} */
  const keys = new Set();
  /** @param {string} key */
  const entry = (key) => {
    keys.add(key);
    return `veil['${key}']`;
  };
  /** @param {Row[]} marks */
  const visit = (marks) => {
    for (const mark of marks) {
      const key = [mark.style ?? []].flat().filter((name) => /^(in-|part-|current$)/.test(name));
      if (key.length) {
        const { value = 1, signal = value } = mark.encode.update.opacity ?? {};
        mark.encode.update.opacity = { signal: `(${signal}) * ${entry(key.join(" "))}` };
      }
      visit(mark.marks ?? []);
    }
  };
  visit(spec.marks);
  for (const axis of spec.axes ?? []) {
    const [line, words] = ["line", "words"].map((of) => ({ signal: entry(`${of} ${axis.scale}`) }));
    const title = `titles['${axis.scale.replace(/_(.)$/, ".$1")}']`;
    Object.assign(axis, {
      domainOpacity: line,
      tickOpacity: line,
      gridOpacity: line,
      labelOpacity: words,
      titleOpacity: words,
      title: axis.grid
        ? undefined
        : { signal: `isValid(${title}) ? ${title} : ${axis.title || "''"}` },
    });
  }
  return [...keys];
}

/**
 * The opacity for each key.
 * @param {string[]} keys
 * @param {Panel[]} panels
 * @param {Focus | null} focus what a step shows; without one, everything
 * @param {boolean} begun whether there is a current draw
 */
export function opacities(keys, panels, focus, begun) {
  const shown = (/** @type {string} */ name) => !focus?.show || focus.show.includes(name);
  const lit = focus?.light.filter(shown) ?? [];
  /** @param {string} key */
  const opacityOf = (key) => {
    const [first, ...rest] = key.split(" ");
    if (first === "line" || first === "words") {
      const [name, axis] = [rest[0].slice(0, -2), /** @type {"x" | "y"} */ (rest[0].slice(-1))];
      const neighbour = panels.find((panel) => panel.name === name)?.shares_axis_with[axis];
      const lent = first === "words" && neighbour && shown(neighbour);
      return Number(shown(name) && !lent && focus?.axes[`${name}.${axis}`] !== "off");
    }
    const names = [first, ...rest].filter((style) => style !== "current");
    const bare = names.map((style) => style.replace(/^(in|part)-/, ""));
    if (!bare.every(shown) || (!begun && rest.includes("current"))) return 0;
    return !lit.length || bare.some((name) => lit.includes(name)) ? 1 : DIMMED;
  };
  return Object.fromEntries(keys.map((key) => [key, opacityOf(key)]));
}
