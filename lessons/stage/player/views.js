/** A lesson's three views of one stage: the walk-through, Explore and the notes. */

import { button, element } from "./dom.js";
import { Notes } from "./notes.js";
import { Walk } from "./walk.js";

/** @import { Player } from "./player.js" */
/** @import { Step, Texts } from "./types" */

/** @typedef {"walk" | "explore" | "notes"} View */

/** @type {[View, string][]} */
const NAMES = [
  ["walk", "Walk through"],
  ["explore", "Explore"],
  ["notes", "Notes"],
];

export class Views {
  /** @type {View} */
  current = "explore";
  /** @type {Walk | null} */
  walk = null;
  /** @type {Notes | null} */
  notes = null;
  tabs = element("div", { class: "vl-tabs", role: "group", "aria-label": "View", hidden: "" });
  /** Where each view was left, for coming back to it. @type {Partial<Record<View, Texts>>} */
  #left = {};

  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    for (const [view, name] of NAMES) {
      this.tabs.append(button(name, () => this.#choose(view), { "data-view": view }));
    }
  }

  /** The walk-through, while it is the view on show. */
  get walking() {
    return this.current === "walk" ? this.walk : null;
  }

  /** @returns {Texts} what opens this view as it stands */
  get link() {
    const { queue, position } = this.player;
    if (this.current === "notes") return { notes: "1" };
    return this.walking?.link ?? { ...queue.values, at: String(Math.max(1, position)) };
  }

  /** @param {Step[]} steps */
  begin(steps) {
    if (!steps.length || this.walk) return;
    const { root, picture } = this.player;
    this.walk = new Walk(this.player, steps);
    this.notes = new Notes(this.walk);
    const { words, tools, way } = this.walk.page;
    this.player.transport.node.after(tools);
    picture.node.append(this.walk.guess.node);
    root.querySelector(".vl-main")?.before(words);
    root.append(way, this.notes.node);
    this.tabs.hidden = false;
    this.#show("explore");
  }

  /**
   * Open what a link names. A heading of the notes is reason enough to open them.
   * @param {Texts} link
   * @param {string} [heading] the id after its #
   * @param {boolean} [loaded] the film on show is already the link's
   */
  open({ step, beat, notes, resume, present, ...values }, heading = "", loaded = false) {
    const { walk, player } = this;
    const place = resume ? player.host.place?.read(walk?.steps ?? []) : null;
    const name = resume && !place?.exploring ? (place?.step ?? "1") : step;
    const noted = walk?.steps.some((each) => [each.name, ...each.anchors].includes(heading));
    if (walk && (notes === "1" || (noted && name === undefined))) {
      this.#show("notes");
      this.notes?.open();
      if (heading) document.getElementById(heading)?.scrollIntoView();
    } else if (walk && name !== undefined) {
      const index = walk.find(name);
      const last = walk.steps[Math.max(0, index)].beats.length;
      this.#show("walk");
      walk.go(
        Math.max(0, index),
        Math.min(last, Math.max(1, Number.parseInt(beat, 10) || 1)) - 1,
        false,
        values,
      );
      if (index < 0) player.notify(["This lesson has no such step, so it opens at the first."]);
    } else {
      this.#show("explore");
      if (!loaded) player.fetchFilm(values, false);
    }
    player.present(present === "1" && this.current !== "notes");
  }

  /** The walk-through has moved to another beat. */
  moved() {
    const { player, walk } = this;
    player.notify([]);
    if (walk) player.host.place?.write({ step: walk.step.name, exploring: false });
    player.changed();
  }

  /** The walk-through has ended. */
  finish() {
    const { presenting, page, host } = this.player;
    if (!presenting) host.onward?.();
    else if (page?.next) host.visit(page.next.path, { step: "1", present: "1" });
  }

  /** @param {View} view */
  #choose(view) {
    const { player, walk } = this;
    if (view === this.current || !walk) return;
    const { host, queue, position } = player;
    const from = this.current;
    const staged = from === "walk" && walk.step.path !== null && !walk.waiting;
    host.remember(player.address, true);
    this.#left[from] = this.link;
    // Explore carries on from the step's settings.
    if (staged) this.#left.explore = { ...queue.values, at: String(Math.max(1, position)) };
    const resumed = { step: host.place?.read(walk.steps).step ?? "1" };
    const first = { walk: resumed, explore: {}, notes: { notes: "1" } };
    this.open(
      this.#left[view] ?? first[view],
      from === "walk" && view === "notes" && walk.index ? walk.step.name : "",
    );
    if (view === "explore") host.place?.write({ exploring: true });
    player.changed();
  }

  /** @param {View} view */
  #show(view) {
    const { player } = this;
    if (view !== this.current) {
      this.walk?.leave();
      this.notes?.close();
      player.pause();
    }
    this.current = view;
    player.clock.least = view === "explore" ? 1 : 0;
    player.root.dataset.view = document.documentElement.dataset.vlView = view;
    if (view !== "walk") delete this.walk?.page.words.dataset.testid;
    if (this.notes) this.notes.node.hidden = view !== "notes";
    for (const tab of this.tabs.children) {
      tab.ariaPressed = String(tab.getAttribute("data-view") === view);
    }
    player.toolbar.update();
    player.restyle();
  }
}
