/** The buttons beside the title, and the title itself while presenting. */

import { arrange, button, element, write } from "../base/dom.js";
import { hasPastClasses, listClasses, openClass } from "../classroom/class_dialog.js";
import { lead } from "../classroom/class_lead.js";
import { countHands } from "../classroom/hands.js";
import { answered, saveTallies } from "../classroom/tallies.js";
import { offerCode, offerDownloads } from "../controls/downloads.js";
import { share } from "../controls/share.js";
import { addToLecture } from "../lecture/add_to_lecture.js";
import { exportLecture } from "../lecture/lecture_export.js";
import { listKeys } from "./present.js";

/** @import { Player } from "./player.js" */

export class Toolbar {
  #title = element("h1");
  #tools = element("div", { class: "vl-tools" });
  node = element("div", { class: "vl-toolbar" }, this.#title, this.#tools);

  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    this.#title.after(player.views.tabs);
    const onward = () =>
      player.host.visit(player.page?.next?.path ?? "", { at: "1", present: "1" });
    this.buttons = {
      present: button("Present", () => player.present(true)),
      link: button("Copy link", () => share(player)),
      download: button("Download", () => offerDownloads(player)),
      code: button("Code", () => offerCode(player)),
      add: button("Add to my lecture", () => addToLecture(player)),
      file: button("Download", () => exportLecture(player, player.page?.path ?? "")),
      live: button("", () => openClass(player)),
      hands: button("Show of hands", () => countHands(player)),
      tallies: button("Download the tallies", () => saveTallies(lead().record)),
      past: button("Past classes", () => listClasses(player)),
      steps: button("Steps", () => player.views.walk?.page.list()),
      route: button("", () => {
        const { walk } = player.views;
        if (walk) walk.mainOnly = !walk.mainOnly;
      }),
      keys: button("Keys", () => listKeys(player)),
      next: button("Next lesson", onward),
      leave: button("Leave", () => player.present(false)),
    };
  }

  update() {
    const { page, presenting, host, views } = this.player;
    const { present, link, download, code, add, file, steps, route, keys, next } = this.buttons;
    const { live, hands, tallies, leave } = this.buttons;
    const { poll, walk, walking } = views;
    const past = poll && hasPastClasses() && this.buttons.past;
    const running = Boolean(poll && lead().code);
    write(live, running ? "The class" : "Start a class");
    write(route, walk?.mainOnly ? "All chapters" : "Main path only");
    write(this.#title, page?.title ?? "");
    this.#title.hidden = !presenting;
    next.title = page?.next?.title ?? "";
    // A lecture's draft is in one browser, and a file on one disk, so neither has links to give.
    const links = !page?.lecture && link;
    const served = host.server && !page?.lecture;
    const inHall = [
      poll && [live, poll.asking && hands],
      poll && !running && [lead().rounds.some(answered) && tallies, past],
      walking && steps,
      keys,
      walking?.steps.some(({ optional }) => optional) && route,
      links,
      !walking && page?.next && next,
      (host.server || walk) && leave,
    ];
    const onPage = {
      walk: [present, links, served && add],
      explore: [present, links, served && [download, code, add]],
      notes: [links, served && file],
    };
    arrange(this.#tools, presenting ? inHall : [onPage[views.current], running && live, past]);
  }
}
