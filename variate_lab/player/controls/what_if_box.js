/** A box for typing the u that can otherwise be dragged. */

import { element, write } from "../base/dom.js";
import { numberIn } from "../base/typed_answer.js";
import { DIRECTIONS, keysOf, nearest } from "../picture/handles.js";

/** @import { Player } from "../shell/player.js" */
/** @import { Lookup } from "../base/types" */

const SAME = 1e-6; // stops travel with seven digits

export class WhatIfBox {
  #box = element("input", { inputmode: "decimal", autocomplete: "off" });
  #message = element("small", { role: "status" });
  #label = element("label", element("span", "Try u ="), this.#box);
  node = element("div", { class: "vl-try" }, this.#label, this.#message);
  #stop = "";
  #typed = Number.NaN;
  #refused = false;

  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    this.#box.onchange = () => this.#move(this.#box.value);
  }

  /** The film's first what-if handle, if it moves a u. */
  get #handle() {
    const whatIf = this.player.filmRows?.film.what_ifs[0];
    for (const direction of DIRECTIONS) {
      const lookup = whatIf?.[`along_${direction}`];
      if (whatIf && lookup?.key === "u") return { whatIf, direction, lookup };
    }
    return null;
  }

  /** The box is empty until the what-if handle is moved. */
  show() {
    const [handle, { whatif, queue, root }] = [this.#handle, this.player];
    this.node.hidden = !handle;
    root.classList.toggle("vl-with-try", Boolean(handle));
    if (!handle) return;
    const at = whatif?.label === handle.whatIf.label ? whatif.point[handle.direction] : undefined;
    const stop = at === undefined ? "" : stopAt(handle.lookup, at);
    if (at === this.#typed && queue.busy) return; // its stop is on the way
    if (stop !== this.#stop) {
      this.#box.value = this.#stop = stop;
      this.#refused = false;
    }
    const news = at === this.#typed && !isAt(stop, at) ? `The nearest is ${stop}.` : "";
    write(this.#message, this.#refused ? "Type a number from 0 to 1." : news);
  }

  /** @param {string} text */
  #move(text) {
    const [handle, u, { player }] = [this.#handle, numberIn(text), this];
    const good = u >= 0 && u <= 1;
    this.#refused = !good && text.trim() !== "";
    player.redraw();
    if (!handle || !good) return;
    this.#typed = u;
    // The server adds a stop for a u that lies between two.
    if (!isAt(stopAt(handle.lookup, u), u) && player.live) player.controls.edit("try", String(u));
    player.handles.onWhatIf(handle.whatIf, { [handle.direction]: u });
  }
}

/** @type {(lookup: Lookup, value: number) => string} */
const stopAt = (lookup, value) =>
  String(Number(keysOf(lookup)[nearest(lookup, value)].toPrecision(7)));

/** @type {(stop: string, u: number) => boolean} */
const isAt = (stop, u) => Math.abs(Number(stop) - u) <= SAME * u;
