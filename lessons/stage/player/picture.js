/** The one Vega view: embedding a scene, sizing it, and feeding it frames. */

import { element } from "./dom.js";
import { Feed } from "./feed.js";
import { format } from "./format.js";
import { boxesOf } from "./layout.js";
import { speedUp } from "./vega_internals.js";

/** @import { Box, Frame, Row, Scene } from "./types" */

const COLOURS = "ink muted paper blue sky orange amber grey green alarm".split(" ");

export class Picture {
  canvas = element("div", { class: "vl-canvas", role: "img" });
  node = element("div", { class: "vl-picture" }, this.canvas);
  name = "";
  /** The data sets that the scene reads. @type {Set<string>} */
  names = new Set();
  /** @type {Record<string, Box>} */
  boxes = {};
  /** @type {Row | null} */
  view = null;
  /** @type {Scene | null} */
  #scene = null;
  /** @type {Row | null} */
  #look = null;
  /** @type {Row} */
  #signals = {};
  /** @type {Map<string, Feed>} */
  #feeds = new Map();

  /**
   * @param {string} name
   * @param {Scene} scene
   */
  mount(name, scene) {
    this.close();
    this.name = name;
    this.#scene = scene;
    this.names = new Set(scene.data);
    this.node.style.setProperty("--vl-tall", String(scene.tall));
    this.restyle();
  }

  /** Measure the size and read the colours again before the next frame. */
  restyle() {
    this.#look = null;
  }

  /** @param {Frame} frame */
  async show(frame) {
    this.#look ??= this.#measure();
    const signals = { ...this.#look, ...frame.signals };
    const view = this.view ?? (await this.#embed(signals));
    if (!view) return;
    for (const [name, value] of Object.entries(signals)) {
      if (!same(value, this.#signals[name])) view.signal(name, value);
    }
    for (const [name, rows] of Object.entries(frame.data)) this.#feeds.get(name)?.show(rows);
    this.#signals = signals;
    await view.runAsync();
  }

  /**
   * A panel's scale, from a coordinate to pixels, with `invert` for the way back.
   * @param {string} panel
   * @param {"x" | "y"} axis
   */
  scale(panel, axis) {
    return this.view?.scale(`${panel}_${axis}`);
  }

  close() {
    this.view?.finalize();
    this.view = this.#scene = null;
    this.#signals = {};
    this.#feeds.clear();
  }

  /** @param {Row} signals */
  async #embed(signals) {
    const scene = this.#scene;
    const node = element("div");
    // A canvas doesn't draw its text again when a font arrives.
    const faces = ["normal", "italic"].map((style) => `${style} 1em "Source Sans"`);
    await Promise.allSettled(faces.map((face) => document.fonts.load(face)));
    const { view } = await vegaEmbed(node, scene?.chart ?? {}, {
      renderer: "canvas",
      actions: false,
      tooltip: false,
      hover: false,
      defaultStyle: false,
      expressionFunctions: { written: format },
      patch(/** @type {Row} */ spec) {
        clipToPanels(spec.marks);
        for (const axis of spec.axes ?? []) axis.title &&= { signal: axis.title };
        for (const signal of spec.signals) signal.value = signals[signal.name];
        for (const data of spec.data) if (data.name === "once") data.values = [{}];
        return { ...spec, width: signals.width, height: signals.height };
      },
    });
    if (scene !== this.#scene) {
      view.finalize(); // another scene came meanwhile
      return null;
    }
    this.canvas.replaceChildren(node);
    this.view = view;
    speedUp(view);
    for (const name of this.names) this.#feeds.set(name, new Feed(view, name));
    return view;
  }

  #measure() {
    const style = getComputedStyle(this.node);
    const read = (/** @type {string} */ name) => style.getPropertyValue(`--vl-${name}`).trim();
    const size = {
      width: this.node.clientWidth,
      height: this.node.clientHeight,
      em: Number.parseFloat(style.fontSize),
      narrow: read("narrow") === "1",
    };
    this.boxes = boxesOf(this.#scene?.panels ?? [], size);
    const colours = Object.fromEntries(COLOURS.map((name) => [name, read(name)]));
    const palette = read("palette").split(/\s+/);
    return { ...size, ...colours, palette, background: colours.paper, box: this.boxes };
  }
}

/**
 * Equal, or objects whose entries are the same: setting a signal redraws all that depends on it.
 * @param {any} a
 * @param {any} b
 * @returns {boolean}
 */
function same(a, b) {
  if (Object.is(a, b)) return true;
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return false;
  const names = Object.keys(a);
  return names.length === Object.keys(b).length && names.every((n) => same(a[n], b[n]));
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
