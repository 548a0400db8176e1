/** The one dialog that the stage's tools open, and the line in which a tool reports. */

import { button, element, fill, inRow, write } from "./dom.js";

export class Dialog {
  #title = element("h2", { id: "vl-dialog-title" });
  #body = element("div", { class: "vl-dialog-body" });
  node = element(
    "dialog",
    { class: "vl-dialog", "aria-labelledby": this.#title.id },
    inRow(
      this.#title,
      button("Close", () => this.node.close()),
    ),
    this.#body,
  );

  /**
   * @param {string} title
   * @param {import("./types").Child[]} parts each text is a paragraph
   */
  open(title, ...parts) {
    write(this.#title, title);
    fill(
      this.#body,
      parts.map((part) => (typeof part === "string" ? element("p", part) : part)),
    );
    if (!this.node.open) this.node.showModal();
  }
}

const PATIENCE = 800; // milliseconds before she is told that a reply is on its way

/** A line that says how a tool is getting on. */
export function statusLine() {
  const node = element("p", { role: "status" });
  /** @param {string | Error} news */
  const say = (news) => {
    write(node, news instanceof Error ? news.message : news);
    node.classList.toggle("vl-alarm", news instanceof Error);
  };
  /**
   * Say that a job has begun, and then what it says or throws. Its button does nothing meanwhile.
   * @type {(press: HTMLElement, words: string, job: () => Promise<string>) => Promise<void>}
   */
  const during = async (press, words, job) => {
    if (press.ariaDisabled) return;
    press.ariaDisabled = "true";
    say(words);
    await job().then(say, say);
    press.ariaDisabled = null;
  };
  /**
   * Speak only if a reply is slow, or if it fails, which gives null.
   * @type {<T>(reply: Promise<T>) => Promise<T | null>}
   */
  const wait = async (reply) => {
    const timer = setTimeout(say, PATIENCE, "Waiting for the server …");
    const problem = await reply.then(
      () => "",
      ({ message }) => message,
    );
    clearTimeout(timer);
    say(problem);
    return reply.catch(() => null);
  };
  return { node, say, during, wait };
}
