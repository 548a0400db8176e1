/**
 * Dragging in the picture, by mouse, touch or arrow keys. The scene draws each handle; an
 * invisible element above it takes the pointer and the focus.
 */

import { ARROWS, arrange, element, followDrag } from "../base/dom.js";
import { format } from "../base/format.js";
import { lastUpTo, rowOf } from "../base/wire.js";
import { snapped } from "./snap.js";

/** @import { Picture } from "./picture.js" */
/** @import { Film, SettingHandle, Lookup, WhatIfHandle, Row } from "../base/types" */

/** @typedef {"x" | "y"} Direction */
/** @typedef {Partial<Record<Direction, number>>} Point */

export const DIRECTIONS = /** @type {const} */ (["x", "y"]);
const [MOUSE_PULL, FINGER_PULL] = [2, 5]; // pixels from which a drag snaps
const MATHS = "abs, min, max, floor, ceil, round, sqrt, pow, log, exp, sin, cos, atan2, hypot, PI";
/** @type {Record<string, Function>} */
const compiled = {};

/**
 * The value of an expression over `now` and `film`. It is the lesson's own, never a user's.
 * @param {string} source
 * @param {Row} now
 * @param {Row} film
 * @returns {number}
 */
function evaluate(source, now, film) {
  compiled[source] ??= new Function("now", "film", `const { ${MATHS} } = Math; return ${source};`);
  return compiled[source](now, film);
}

/** @param {Lookup} lookup */
export const keysOf = (lookup) => /** @type {ArrayLike<number>} */ (lookup.rows[lookup.key]);

/**
 * @param {Lookup} lookup
 * @param {number} value
 */
export function nearest(lookup, value) {
  const keys = keysOf(lookup);
  const i = lastUpTo(keys, value);
  return keys[i + 1] - value < value - keys[i] ? i + 1 : i;
}

/**
 * What the draw would be with the what-if handle at this point.
 * @param {WhatIfHandle} whatIf
 * @param {Point} point
 * @param {Row} draw
 * @param {Row} constants
 */
export function drawAt(whatIf, point, draw, constants) {
  const now = { ...draw };
  for (const name in draw) if (name.endsWith("_text")) now[name] = ""; // the draw's own digits
  for (const direction of DIRECTIONS) {
    const [lookup, value] = [whatIf[`along_${direction}`], point[direction]];
    if (lookup && value !== undefined)
      Object.assign(now, rowOf(lookup.rows, nearest(lookup, value)));
  }
  for (const [name, source] of Object.entries(whatIf.derived)) {
    now[name] = Number(evaluate(source, now, constants));
  }
  return now;
}

export class Handles {
  node = element("div", { class: "vl-handles" });
  /** @type {Map<string, { node: HTMLElement, handle: WhatIfHandle | SettingHandle, at: Required<Point> }>} */
  #made = new Map();

  /**
   * @param {Picture} picture
   * @param {(whatIf: WhatIfHandle, point: Point) => void} onWhatIf
   * @param {(key: string, text: string) => void} onSetting
   */
  constructor(picture, onWhatIf, onSetting) {
    this.picture = picture;
    this.onWhatIf = onWhatIf;
    this.onSetting = onSetting;
    // A mouse may also press anywhere in a what-if handle's panel. A finger there scrolls the page.
    this.node.onpointerdown = (event) => {
      if (event.target !== this.node || event.pointerType !== "mouse") return;
      for (const [label, { handle }] of this.#made) {
        const [left, top, right, bottom] = picture.boxes[handle.panel];
        const { offsetX: x, offsetY: y } = event;
        if ("derived" in handle && x >= left && x <= right && y >= top && y <= bottom) {
          this.#drag(label, event);
        }
      }
    };
  }

  /**
   * Put each handle where the picture draws it.
   * @param {Film} film
   * @param {Row} now
   */
  show(film, now) {
    const old = this.#made;
    this.#made = new Map();
    for (const handle of [...film.what_ifs, ...film.setting_handles]) {
      if (!this.picture.shows(handle.panel)) continue;
      const node = old.get(handle.label)?.node ?? this.#make(handle.label);
      const [x, y] = [handle.x, handle.y].map((place) =>
        typeof place === "string" ? evaluate(place, now, film.constants) : place,
      );
      const [left, top, right, bottom] = this.picture.boxes[handle.panel];
      const across = clamp(this.picture.scale(handle.panel, "x")(x), left, right);
      const down = clamp(this.picture.scale(handle.panel, "y")(y), top, bottom);
      node.style.translate = `${across}px ${down}px`;
      const free = DIRECTIONS.filter((direction) => rangeOf(handle, direction));
      const [low, high] = rangeOf(handle, free[0]) ?? [0, 1];
      const at = { x, y };
      node.dataset.free = free.join("");
      node.ariaValueMin = String(low);
      node.ariaValueMax = String(high);
      node.ariaValueNow = String(clamp(at[free[0]], low, high));
      node.ariaValueText = free.map((direction) => format(at[direction], "3")).join(", ");
      this.#made.set(handle.label, { node, handle, at });
    }
    const nodes = [...this.#made.values()].map((made) => made.node);
    arrange(this.node, nodes);
  }

  /** @param {string} label */
  #make(label) {
    const node = element("div", { role: "slider", tabindex: 0, "aria-label": label, title: label });
    node.onpointerdown = (event) => this.#drag(label, event);
    node.onkeydown = (event) => {
      if (!(event.key in ARROWS)) return;
      event.preventDefault();
      const asked = /Left|Right/.test(event.key) ? "x" : "y";
      const free = node.dataset.free ?? "";
      const direction = /** @type {Direction} */ (free.length === 1 ? free : asked);
      this.#nudge(label, direction, ARROWS[event.key] * (event.shiftKey ? 10 : 1));
    };
    return node;
  }

  /**
   * @param {string} label
   * @param {PointerEvent} start
   */
  #drag(label, start) {
    const node = this.#made.get(label)?.node;
    if (!node || start.button !== 0) return;
    /** @param {PointerEvent} event */
    const follow = (event) => {
      const handle = this.#made.get(label)?.handle;
      if (!handle) return;
      const { left, top } = this.node.getBoundingClientRect();
      const pull = event.pointerType === "mouse" ? MOUSE_PULL : FINGER_PULL;
      /** @type {(direction: Direction, pixel: number) => number} */
      const place = (direction, pixel) => {
        const { invert } = this.picture.scale(handle.panel, direction);
        const [value, range] = [invert(pixel), rangeOf(handle, direction)];
        const lookup = "step" in handle ? null : handle[`along_${direction}`];
        const reach = Math.abs(invert(pixel + pull) - value);
        return range ? snapped(value, reach, range, lookup) : value;
      };
      this.#move(label, {
        x: place("x", event.clientX - left),
        y: place("y", event.clientY - top),
      });
    };
    node.focus({ preventScroll: true, focusVisible: false });
    followDrag(node, start, follow);
    if (start.target !== node) follow(start);
  }

  /**
   * @param {string} label
   * @param {Direction} direction
   * @param {number} steps
   */
  #nudge(label, direction, steps) {
    const made = this.#made.get(label);
    if (!made) return;
    const { handle, at } = made;
    if ("step" in handle) at[direction] += steps * handle.step;
    else {
      const lookup = /** @type {Lookup} */ (handle[`along_${direction}`]);
      const keys = keysOf(lookup);
      at[direction] = keys[clamp(nearest(lookup, at[direction]) + steps, 0, keys.length - 1)];
    }
    this.#move(label, at);
  }

  /**
   * @param {string} label
   * @param {Required<Point>} point
   */
  #move(label, point) {
    const handle = this.#made.get(label)?.handle;
    if (!handle) return;
    if ("step" in handle) {
      const { axis, key, low, high, step } = handle;
      const value = clamp(Math.round(point[axis] / step) * step, low, high);
      this.onSetting(key, String(Number(value.toPrecision(12))));
    } else this.onWhatIf(handle, { ...point });
  }
}

/** @type {(value: number, low: number, high: number) => number} */
const clamp = (value, low, high) => (value > low ? Math.min(value, high) : low);

/**
 * How far a handle can move in this direction, if at all.
 * @param {WhatIfHandle | SettingHandle} handle
 * @param {Direction} direction
 */
function rangeOf(handle, direction) {
  if ("step" in handle) return handle.axis === direction ? [handle.low, handle.high] : null;
  const lookup = handle[`along_${direction}`];
  return lookup && [keysOf(lookup)[0], keysOf(lookup)[keysOf(lookup).length - 1]];
}
