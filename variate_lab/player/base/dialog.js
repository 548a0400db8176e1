/** The one dialog that the stage's tools open. */

import { button, element, write } from "./dom.js";

export class Dialog {
  #title = element("h2", { id: "vl-dialog-title" });
  #body = element("div", { class: "vl-dialog-body" });
  node = element(
    "dialog",
    { class: "vl-dialog", "aria-labelledby": this.#title.id },
    element(
      "div",
      { class: "vl-row" },
      this.#title,
      button("Close", () => this.node.close()),
    ),
    this.#body,
  );

  /**
   * @param {string} title
   * @param {(Node | string)[]} parts
   */
  open(title, ...parts) {
    write(this.#title, title);
    this.#body.replaceChildren(...parts);
    if (!this.node.open) this.node.showModal();
  }
}

/** A line that says how a tool is getting on. */
export function statusLine() {
  const node = element("p", { role: "status" });
  /** @param {string | Error} news */
  const say = (news) => {
    write(node, news instanceof Error ? news.message : news);
    node.classList.toggle("vl-alarm", news instanceof Error);
  };
  return { node, say };
}
