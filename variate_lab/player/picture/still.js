/** A beat's picture as SVG. It needs no page, so Python can have it drawn ahead. */

import { COLOURS, embed } from "./embed.js";
import { FilmRows } from "./film_rows.js";
import { drawAt } from "./handles.js";
import { boxesFor } from "./layout.js";

/** @import { Beat, Film, Row, Scene } from "../base/types" */

// All that Vega-Embed asks of an element when it has nothing to paint on.
const NO_ELEMENT = /** @type {any} */ ({
  classList: { add() {} },
  childNodes: [],
  setAttribute() {},
});

/**
 * Its colours are the stage's CSS variables, so it suits both themes.
 * @param {{ scene: Scene, film: Film, show: Row, beat: Beat, palette: string[] }} what
 * @param {{ width: number, height: number, em: number, narrow: boolean }} size
 * @returns {Promise<string>}
 */
export async function stillOf({ scene, film, show, beat, palette }, size) {
  const clock = /** @type {any} */ ({ draws: beat.at, phase: 1, playing: false });
  const { frame } = new FilmRows(film).frameAt(clock, new Set(scene.data), show);
  const handle = Object.keys(beat.point).length ? film.what_ifs[0] : undefined;
  if (handle) frame.signals.now = drawAt(handle, beat.point, frame.signals.now, film.constants);
  const focus = { show: beat.show.length ? beat.show : null, light: beat.light, axes: beat.axes };
  const signals = {
    ...size,
    ...Object.fromEntries(COLOURS.map((name) => [name, `var(--vl-${name})`])),
    ...frame.signals,
    palette,
    whatif: Boolean(handle),
    box: boxesFor(scene.panels, focus.show, size),
    titles: beat.axes,
  };
  const begun = beat.at > 0 || signals.whatif;
  const options = { renderer: "none", bind: NO_ELEMENT };
  const { view } = await embed(NO_ELEMENT, scene, signals, focus, begun, options);
  for (const name of scene.data) if (name in frame.data) view.data(name, frame.data[name]);
  view.background(null);
  const svg = await view.toSVG();
  view.finalize();
  return svg;
}
