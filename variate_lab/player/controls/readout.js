/** The stage's words: the current draw's arithmetic, the figures and the verdict. */

import { element, fill, tableOf, write } from "../base/dom.js";
import { Template, withAnswers } from "../base/template.js";

/** @import { Film, Row } from "../base/types" */

export class Readout {
  #sentence = new Template(element("span"));
  #verdict = new Template(element("p", { class: "vl-verdict", "data-testid": "verdict" }));
  /** @type {{ label: Template, sample: Template, exact: HTMLElement }[]} */
  #rows = [];
  #whatif = element("small", { class: "vl-whatif" }, "what if: not counted");
  #spoken = element("div", { class: "vl-unseen", "aria-live": "polite" });
  sentence = element(
    "div",
    { class: "vl-sentence" },
    element("span", { "data-testid": "sentence" }, this.#sentence.node),
    this.#whatif,
    this.#spoken,
  );
  verdict = this.#verdict.node;
  figures = tableOf({ class: "vl-figures", "data-testid": "figures" }, ["", "sample", "exact"], []);

  /**
   * @param {Film} film
   * @param {{ now: Row, counted: Row, phase: number, theory: boolean, whatif: boolean }} state
   */
  show(film, { now, counted, phase, theory, whatif }) {
    const sentence = withAnswers(film.sentences[now.case || 0], theory);
    this.#sentence.fill(sentence, { ...film.constants, ...now }, phase);
    this.#sentence.node.classList.toggle("vl-later", !now.k && !whatif);
    this.#whatif.hidden = !whatif;
    const scope = { ...film.constants, ...counted };
    this.verdict.hidden = !film.verdicts.length;
    this.#verdict.fill(withAnswers(film.verdicts[counted.verdict || 0] ?? "", theory), scope);
    if (this.#rows.length !== film.figures.length) this.#makeRows(film.figures.length);
    this.figures.hidden = !film.figures.length;
    film.figures.forEach(({ label, sample, exact }, i) => {
      this.#rows[i].label.fill(withAnswers(label, theory), scope);
      this.#rows[i].sample.fill(withAnswers(sample, theory), scope);
      write(this.#rows[i].exact, theory || !exact ? exact : "?");
    });
  }

  /**
   * Tell a screen reader the arithmetic on show.
   * @param {string} lead
   */
  announce(lead) {
    write(this.#spoken, `${lead}: ${this.#sentence.node.textContent}`);
  }

  /** @param {number} count */
  #makeRows(count) {
    this.#rows = Array.from({ length: count }, () => ({
      label: new Template(element("th", { scope: "row" })),
      sample: new Template(element("td")),
      exact: element("td"),
    }));
    const rows = this.#rows.map((row) => element("tr", row.label.node, row.sample.node, row.exact));
    fill(this.figures.tBodies[0], rows);
  }
}
