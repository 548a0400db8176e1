/** Making a Vega view of a scene. */

import { format } from "../base/format.js";
import { opacities, veil } from "./parts.js";

/** @import { Focus, Row, Scene } from "../base/types" */

export const COLOURS = "ink muted paper blue sky orange amber grey green alarm violet lilac".split(
  " ",
);

/**
 * @param {HTMLElement} node
 * @param {Scene} scene
 * @param {Row} signals their first values, to which `veil` is added
 * @param {Focus | null} focus
 * @param {boolean} begun whether there is a current draw
 * @param {Row} options more of Vega-Embed's
 * @returns {Promise<{ view: Row, keys: string[] }>} with the keys of the signal `veil`
 */
export async function embed(node, scene, signals, focus, begun, options) {
  /** @type {string[]} */
  let keys = [];
  const { view } = await vegaEmbed(node, scene.chart, {
    ...options,
    actions: false,
    tooltip: false,
    hover: false,
    defaultStyle: false,
    expressionFunctions: { written: format },
    patch: (/** @type {Row} */ spec) => {
      clipToPanels(spec.marks);
      keys = veil(spec);
      signals.veil = opacities(keys, scene.panels, focus, begun);
      for (const signal of spec.signals) signal.value = signals[signal.name];
      for (const data of spec.data) if (data.name === "once") data.values = [{}];
      return { ...spec, width: signals.width, height: signals.height };
    },
  });
  return { view, keys };
}

/**
 * Vega-Lite can only clip to the whole picture, so a scene names the panel in a mark's style.
 * @param {Row[]} marks
 */
function clipToPanels(marks) {
  for (const mark of marks) {
    const style = [mark.style ?? []].flat().find((name) => name.startsWith("clip-"));
    if (style) {
      const [left, top, right, bottom] = [0, 1, 2, 3].map((i) => `box.${style.slice(5)}[${i}]`);
      const outline = `'M'+${left}+','+${top}+'H'+${right}+'V'+(${bottom}+2)+'H'+${left}+'Z'`;
      mark.clip = { path: { signal: outline } };
    }
    clipToPanels(mark.marks ?? []);
  }
}
