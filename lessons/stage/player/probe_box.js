/** Boxes for typing a uniform that can otherwise be dragged. */

import { numberIn } from "./answers.js";
import { arrange, element, write } from "./dom.js";
import { keysOf, nearest } from "./handles.js";

/** @import { Player } from "./player.js" */
/** @import { Lookup } from "./types" */

/** @type {Record<string, string>} */
const NAMES = { u: "u", u1: "u₁", u2: "u₂" };
const DIRECTIONS = /** @type {const} */ (["x", "y"]);
const SAME = 1e-6; // stops travel with seven digits

export class ProbeBoxes {
  #boxes = { x: this.#make("x"), y: this.#make("y") };
  #message = element("small", { role: "status" });
  node = element("div", { class: "vl-try" });
  #typed = Number.NaN;
  #refused = false;

  /** @param {Player} player */
  constructor(player) {
    this.player = player;
  }

  get #probe() {
    return this.player.filmRows?.film.probes[0];
  }

  /** Offer a box for each uniform of the film's first probe. It is empty until that is moved. */
  show() {
    const [probe, { whatif, queue }] = [this.#probe, this.player];
    let news = "";
    const labels = DIRECTIONS.flatMap((direction) => {
      const [lookup, { label, name, box }] = [
        probe?.[`along_${direction}`],
        this.#boxes[direction],
      ];
      if (!lookup || !(lookup.key in NAMES)) return [];
      write(name, `${lookup.key === "u2" ? "" : "Try "}${NAMES[lookup.key]} =`);
      const at = whatif?.label === probe?.label ? whatif?.point[direction] : undefined;
      const stop = at === undefined ? "" : stopAt(lookup, at);
      if (stop !== box.dataset.stop && (at !== this.#typed || !queue.busy)) {
        box.value = box.dataset.stop = stop;
        this.#refused = false;
      }
      if (at === this.#typed && !isAt(stop, at) && !queue.busy) news = `The nearest is ${stop}.`;
      return [label];
    });
    write(this.#message, this.#refused ? "Type a number from 0 to 1." : news);
    this.node.hidden = !labels.length;
    this.player.root.classList.toggle("vl-with-try", labels.length > 0);
    arrange(this.node, [...labels, this.#message]);
  }

  /** @param {"x" | "y"} direction */
  #make(direction) {
    const box = element("input", { inputmode: "decimal", autocomplete: "off" });
    const name = element("span");
    box.onchange = () => this.#move(direction, box.value);
    return { label: element("label", {}, name, box), name, box };
  }

  /**
   * @param {"x" | "y"} direction
   * @param {string} text
   */
  #move(direction, text) {
    const [probe, u, { player }] = [this.#probe, numberIn(text), this];
    const lookup = probe?.[`along_${direction}`];
    const good = u >= 0 && u <= 1;
    this.#refused = !good && text.trim() !== "";
    player.redraw();
    if (!probe || !lookup || !good) return;
    this.#typed = u;
    // The server adds a stop for a u that lies between two.
    if (lookup.key === "u" && !isAt(stopAt(lookup, u), u) && player.live) {
      player.controls.edit("try", String(u));
    }
    const earlier = player.whatif?.label === probe.label ? player.whatif.point : {};
    player.handles.onProbe(probe, { ...earlier, [direction]: u });
  }
}

/** @type {(lookup: Lookup, value: number) => string} */
const stopAt = (lookup, value) =>
  String(Number(keysOf(lookup)[nearest(lookup, value)].toPrecision(7)));

/** @type {(stop: string, u: number) => boolean} */
const isAt = (stop, u) => Math.abs(Number(stop) - u) <= SAME * u;
