/** The controls that a reply lists, kept in step with the settings. */

import { arrange, button, element, fill, setAttributes } from "../base/dom.js";
import { withAnswers } from "../base/template.js";
import { FIELDS } from "./fields.js";
import { showWorking } from "./working.js";

/** @import { Field } from "./fields.js" */
/** @import { Player } from "../shell/player.js" */
/** @import { Control, Refusal, Row, Texts } from "../base/types" */

export class Controls {
  places = {
    top: element("div", { class: "vl-top" }),
    side: element("div", { class: "vl-controls" }),
    foot: element("div", { class: "vl-foot" }),
  };
  /** Holds the controls that a step has asked for. */
  chosen = element("div", { class: "vl-chosen" });
  /** Their keys, with the step's own labels. @type {Texts | null} */
  #choice = null;
  /** @type {Control[]} */
  #all = [];
  /** Those on show. @type {Control[]} */
  list = [];
  /** @type {Map<string, { node: HTMLElement, field: Field }>} */
  #made = new Map();
  #message = element("div", { class: "vl-message", role: "alert", id: "vl-message" });
  /** @type {Refusal | null} */
  #refused = null;

  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    this.queue = player.queue;
  }

  /**
   * Change a setting, as its control would.
   * @param {string} key
   * @param {string} text
   * @param {boolean} [refit]
   */
  edit(key, text, refit = false) {
    const control = this.#all.find((candidate) => candidate.key === key);
    if (control?.working) return showWorking(this.player, control);
    const plain = /^-?\d+(\.\d+)?$/.test(text) && !refit && !(key in this.queue.held);
    if (control?.local && plain) {
      this.queue.setLocally(key, text);
      this.#showValues();
    } else this.queue.ask({ ...(refit || control?.refits ? { axes: "" } : {}), [key]: text });
    this.player.changed();
  }

  /** @param {string} key */
  kindOf(key) {
    return this.#all.find((control) => control.key === key)?.kind;
  }

  /** What scenes read as `show`: the settings that need no server. */
  get shown() {
    /** @type {Row} */
    const shown = {};
    for (const { key, local, number } of this.#all) {
      const value = Number(this.queue.values[key]);
      if (local) shown[key] = Number.isNaN(value) ? number : value;
    }
    return shown;
  }

  /**
   * Show only these controls or, with null, all.
   * @param {Texts | null} choice
   */
  choose(choice) {
    this.#choice = choice;
    this.update(this.#all, choice ? null : this.#refused);
  }

  /**
   * @param {Control[]} all
   * @param {Refusal | null} refused
   */
  update(all, refused) {
    const choice = this.#choice;
    const chosen = Object.entries(choice ?? {}).flatMap(([key, label]) => {
      const control = all.find((candidate) => candidate.key === key);
      if (!control) return [];
      return { ...control, label: label || control.label, note: "", place: "chosen" };
    });
    const list = choice ? chosen : all;
    this.#all = all;
    this.list = list;
    const old = this.#made;
    this.#made = new Map(
      list.map((control) => [shapeOf(control), old.get(shapeOf(control)) ?? this.#make(control)]),
    );
    const nodes = [...this.#made.values()].map((made) => made.node);
    for (const [place, parent] of Object.entries({ ...this.places, chosen: this.chosen })) {
      const here = nodes.filter((_, i) => (list[i].place ?? "side") === place);
      arrange(parent, here);
    }
    this.#showValues();
    this.#showRefusal(refused, nodes);
    // The source is chosen at the foot, which on a phone is a screen away from its boxes.
    if (document.activeElement?.closest(".vl-chance")) {
      const box = this.places.top.querySelector('[data-key^="source."] :is(input, textarea)');
      const fresh = box && ![...old.values()].some(({ node }) => node.contains(box));
      if (fresh) box.scrollIntoView({ block: "center" });
    }
  }

  #showValues() {
    const { held, values } = this.queue;
    const theory = this.shown.theory !== 0;
    for (const control of this.list) {
      if (this.queue.awaits(control.key)) continue;
      const text = held[control.key] ?? values[control.key] ?? "";
      // A slider's note is worked out from its value, such as a mean, and so is theory.
      const note = theory ? control.note : "";
      const words = { note, text: withAnswers(control.text ?? "", theory) };
      this.#made.get(shapeOf(control))?.field.show(text, { ...control, ...words });
    }
  }

  /**
   * @param {Refusal | null} refused
   * @param {HTMLElement[]} nodes
   */
  #showRefusal(refused, nodes) {
    if (!refused && !this.#refused) return;
    this.#refused = refused;
    this.#message.remove();
    const at = Math.max(0, this.list.map((control) => control.key).indexOf(refused?.key ?? ""));
    nodes.forEach((node, i) => {
      const wrong = refused !== null && i === at;
      const about = { "aria-invalid": wrong, "aria-describedby": wrong ? this.#message.id : null };
      for (const box of node.querySelectorAll("input:not([type]), textarea, select"))
        setAttributes(box, about);
    });
    if (!refused) return;
    const { key, message, mend } = refused;
    const offer = mend && button(mend[0], () => this.edit(key, mend[1]));
    fill(this.#message, element("span", message), offer);
    nodes[at]?.append(this.#message);
    this.#message.scrollIntoView({ block: "nearest" });
  }

  /** @param {Control} control */
  #make(control) {
    const { kind, key, local } = control;
    const field = FIELDS[kind](control, (text, refit) => this.edit(key, text, refit));
    const about = { class: `vl-field vl-${kind}`, "data-key": key, "data-local": String(!!local) };
    return { field, node: element("div", about, ...field.parts) };
  }
}

/**
 * A control is made again only if this changes.
 * @param {Control} control
 */
const shapeOf = ({ kind, key, label, options }) => JSON.stringify([kind, key, label, options]);
