/**
 * A still chart near the stage, drawn with the stage's own Vega once it is in sight. Streamlit's
 * chart would load a second Vega, and freeze a film meanwhile.
 */

import { runtime, textIn } from "./shared.js";

/** @type {WeakMap<HTMLElement, () => void>} */
const stops = new WeakMap();

/** @param {import("./shared.js").Component} component whose data is a chart with its size */
export default async function render({ data, parentElement }) {
  await runtime();
  const chart = JSON.parse(textIn(data));
  const place = parentElement.firstElementChild ?? document.createElement("div");
  place.setAttribute("style", `height: ${chart.height}px`);
  place.role = "img";
  place.ariaLabel = chart.description;
  parentElement.replaceChildren(place);
  const sight = new IntersectionObserver(async (changes) => {
    if (!changes.some((change) => change.isIntersecting)) return;
    sight.disconnect();
    const node = document.createElement("div");
    const options = { renderer: "svg", actions: false, tooltip: false, defaultStyle: false };
    const drawn = await vegaEmbed(node, chart, options);
    drawn.view.finalize();
    if (stops.get(parentElement) === stop) place.replaceChildren(node);
  });
  const stop = () => sight.disconnect();
  stops.get(parentElement)?.();
  stops.set(parentElement, stop);
  sight.observe(place);
  return stop;
}
