/** The buttons beside the title, and the title itself while presenting. */

import { arrange, button, element, write } from "./dom.js";
import { offerCode, offerDownloads } from "./downloads.js";
import { listKeys } from "./present.js";
import { share } from "./share.js";

/** @import { Player } from "./player.js" */

export class Toolbar {
  #title = element("h1");
  #tools = element("div", { class: "vl-tools" });
  node = element("div", { class: "vl-toolbar" }, this.#title, this.#tools);

  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    const onward = () => player.host.visit(player.page?.next?.path ?? "", { present: "1" });
    this.buttons = {
      present: button("Present", () => player.present(true)),
      link: button("Copy link", () => share(player)),
      download: button("Download", () => offerDownloads(player)),
      code: button("Code", () => offerCode(player)),
      keys: button("Keys", () => listKeys(player)),
      next: button("Next lesson", onward),
      leave: button("Leave", () => player.present(false)),
    };
  }

  update() {
    const { page, presenting, host } = this.player;
    const { present, link, download, code, keys, next, leave } = this.buttons;
    write(this.#title, page?.title ?? "");
    this.#title.hidden = !presenting;
    next.title = page?.next?.title ?? "";
    const inHall = host.server ? [keys, link, ...(page?.next ? [next] : []), leave] : [keys];
    arrange(this.#tools, presenting ? inHall : [present, link, download, code]);
  }
}
