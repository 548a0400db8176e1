/** The one Vega view: embedding a scene, sizing it, and feeding it frames. */

import { element } from "../base/dom.js";
import { COLOURS, embed } from "./embed.js";
import { Feed } from "./feed.js";
import { boxesFor } from "./layout.js";
import { opacities } from "./parts.js";
import { Tween } from "./tween.js";
import { speedUp } from "./vega_internals.js";

/** @import { Box, Focus, Frame, Row, Scene } from "../base/types" */

const [EASE, LIGHT] = [450, 150]; // milliseconds for parts to come and go, and for one to be lit
const SHARPNESS = 2; // a PNG's pixels for each on the page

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
  /** @type {Focus | null} */
  #focus = null;
  /** The keys of the signal `veil`. @type {string[]} */
  #keys = [];
  #veil = new Tween();
  #places = new Tween();
  #begun = true;
  /** The milliseconds for a change that the next frame begins, if there is one. @type {number | null} */
  #change = 0;

  /** Whether parts are fading or panels gliding. */
  get moving() {
    return this.#veil.moving || this.#places.moving;
  }

  /** The colour of each of the scene's parts. */
  get parts() {
    return this.#scene?.parts ?? {};
  }

  /** @param {string} panel */
  shows(panel) {
    return panel in this.boxes && (this.#focus?.show?.includes(panel) ?? true);
  }

  /**
   * Show only some panels and parts or, with null, all.
   * @param {Focus | null} focus
   * @param {boolean} eases
   */
  focus(focus, eases) {
    const lighting = String(focus?.show) === String(this.#focus?.show);
    this.#change = eases ? (lighting ? LIGHT : EASE) : 0;
    this.#focus = focus;
  }

  /**
   * @param {string} name
   * @param {Scene} scene
   */
  mount(name, scene) {
    this.close();
    this.name = name;
    this.#scene = scene;
    [this.#veil, this.#places] = [new Tween(), new Tween()];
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
    const begun = frame.signals.now.k > 0 || frame.signals.whatif;
    const resized = !this.#look;
    const look = this.#look ?? this.#measure();
    this.#look = look;
    if (resized || this.#change !== null || begun !== this.#begun) this.#aim(look, begun);
    this.boxes = this.#places.read();
    const titles = this.#focus?.axes ?? {};
    /** @type {Row} */
    const signals = { ...look, ...frame.signals, box: this.boxes, titles };
    const view = this.view ?? (await this.#embed(signals));
    if (!view) return;
    signals.veil = this.#veil.read();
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

  /** @returns {Promise<Blob>} */
  async toPng() {
    const canvas = await this.view?.toCanvas(SHARPNESS);
    return new Promise((done) => canvas.toBlob(done));
  }

  close() {
    this.view?.finalize();
    this.view = this.#scene = null;
    this.#signals = {};
    this.#feeds.clear();
  }

  /**
   * @param {Row} look
   * @param {boolean} begun
   */
  #aim({ width, height, em, narrow }, begun) {
    const panels = this.#scene?.panels ?? [];
    // A step's words may resize the picture just after its parts have begun to change.
    const length = this.#change ?? (this.moving ? LIGHT : 0);
    this.#places.aim(boxesFor(panels, this.#focus?.show, { width, height, em, narrow }), length);
    this.#veil.aim(opacities(this.#keys, panels, this.#focus, begun), length);
    [this.#begun, this.#change] = [begun, null];
  }

  /** @param {Row} signals */
  async #embed(signals) {
    const scene = this.#scene;
    const node = element("div");
    // A canvas doesn't draw its text again when a font arrives.
    const faces = ["normal", "italic"].map((style) => `${style} 1em "Source Sans"`);
    await Promise.allSettled(faces.map((face) => document.fonts.load(face)));
    if (!scene) return null;
    const options = { renderer: "canvas" };
    const { view, keys } = await embed(node, scene, signals, this.#focus, this.#begun, options);
    if (scene !== this.#scene) {
      view.finalize(); // another scene came meanwhile
      return null;
    }
    this.canvas.replaceChildren(node);
    this.view = view;
    this.#keys = keys;
    this.#veil.aim(signals.veil, 0);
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
    const colours = Object.fromEntries(COLOURS.map((name) => [name, read(name)]));
    const palette = read("palette").split(/\s+/);
    return { ...size, ...colours, palette, background: colours.paper };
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
