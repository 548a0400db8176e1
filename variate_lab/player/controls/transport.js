/** The row of buttons under the picture. */

import { ARROWS, button, element, write } from "../base/dom.js";
import { format } from "../base/format.js";
import { WhatIfBox } from "./what_if_box.js";

/** @import { Player } from "../shell/player.js" */

const NOTCHES = 1000;
const SPEEDS = [0.25, 0.5, 1, 2, 4];

export class Transport {
  #counter = element("span", { class: "vl-counter" });
  #scrubber = element("input", { type: "range", min: 0, max: NOTCHES, "aria-label": "Position" });
  #n = 1;

  /** @param {Player} player */
  constructor(player) {
    this.box = new WhatIfBox(player);
    this.play = button("Play", () => player.toggle(), { class: "vl-play" });
    const speed = element("select", { "aria-label": "Speed" });
    for (const value of SPEEDS) speed.append(element("option", { value }, `Speed ${value}×`));
    speed.value = "1";
    speed.onchange = () => {
      player.clock.speed = Number(speed.value);
    };
    // On a log scale, since the first draws change the picture most.
    this.#scrubber.oninput = () =>
      player.scrub(Math.round(this.#n ** (this.#scrubber.valueAsNumber / NOTCHES)));
    this.#scrubber.onkeydown = (event) => {
      const by = ARROWS[event.key];
      if (!by) return;
      event.preventDefault();
      player.nudge(by);
    };
    const buttons = element(
      "div",
      { class: "vl-buttons" },
      this.play,
      button("Back", () => player.step(-1)),
      button("Step", () => player.step(1)),
      button("+100", () => player.step(100)),
      button("Finish", () => player.seek(this.#n)),
      button("Reset", () => player.seek(1)),
    );
    const time = element("div", { class: "vl-time" }, this.#scrubber, this.#counter, speed);
    this.node = element("div", { class: "vl-transport" }, buttons, time, this.box.node);
  }

  /**
   * @param {number} draws
   * @param {number} n
   * @param {boolean} playing
   */
  show(draws, n, playing) {
    this.#n = n;
    this.box.show();
    const [count, length] = [format(draws, "i"), format(n, "i")];
    write(this.play, playing ? "Pause" : "Play");
    this.play.classList.toggle("vl-playing", playing);
    write(this.#counter, `${count} of ${length}`);
    this.#counter.style.minWidth = `${length.length * 2 + 1.5}ch`;
    this.#scrubber.value = String(n > 1 ? (NOTCHES * Math.log(draws)) / Math.log(n) : NOTCHES);
    this.#scrubber.setAttribute("aria-valuetext", `${count} of ${length}`);
  }
}
