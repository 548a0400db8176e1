/** The code that really ran for the film on show, below the stage. */

import { element } from "../base/dom.js";

export class Source {
  #code = element("div");
  #html = "";
  node = element(
    "section",
    { class: "vl-source vl-reading", "data-testid": "source", hidden: "" },
    element("h2", { id: "the-code" }, "The code"),
    element("p", {}, "This is the code that made the draws above. It makes all of them at once."),
    this.#code,
  );

  /** @param {string} html from `source.py`, and never a user's */
  show(html) {
    if (html === this.#html) return;
    this.#code.innerHTML = this.#html = html;
    this.node.hidden = !html;
    offerCopies(this.#code);
  }
}

/**
 * Make the Copy button of each block of code work. A room's plain http has no `navigator.clipboard`.
 * @param {HTMLElement} parent
 */
export function offerCopies(parent) {
  for (const button of parent.querySelectorAll("pre > button")) {
    button.addEventListener("click", () => {
      getSelection()?.selectAllChildren(button.nextElementSibling ?? button);
      button.textContent = document.execCommand("copy") ? "Copied" : "Selected";
    });
    button.addEventListener("blur", () => {
      button.textContent = "Copy";
    });
  }
}
