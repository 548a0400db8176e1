/** A chart that doesn't move, with its caption. */

import { element } from "../base/dom.js";

/** @param {import("./practice_types").Figure} figure */
export function stillFigure({ chart, label, caption }) {
  const place = element("div", { class: "vl-chart", role: "img", "aria-label": label });
  place.style.minHeight = `${chart.height}px`;
  // It is drawn once it has a width. After that it is scaled with the page.
  const sizes = new ResizeObserver(async () => {
    if (!place.clientWidth) return;
    sizes.disconnect();
    const spec = { width: place.clientWidth, autosize: "fit-x", ...chart };
    const options = { renderer: "svg", actions: false, tooltip: false, defaultStyle: false };
    const drawing = place.appendChild(element("div", { "aria-hidden": "true" }));
    const { view } = await vegaEmbed(drawing, spec, options);
    view.finalize();
  });
  sizes.observe(place);
  return element("figure", place, element("figcaption", caption));
}
