/** A lesson's three views of one stage: the walk-through, Explore and the notes. */

import { button, element } from "../base/dom.js";
import { Poll } from "../classroom/poll.js";
import { Notes } from "../walk/notes.js";
import { Walk } from "../walk/walk.js";
import { stepOpened } from "./opening.js";

/** @import { Room } from "../classroom/class_types" */
/** @import { Player } from "./player.js" */
/** @import { Step, Texts } from "../base/types" */

/** @typedef {"walk" | "explore" | "notes"} View */

const NAMES = { walk: "Walk through", explore: "Explore", notes: "Notes" };

export class Views {
  /** @type {View} */
  current = "explore";
  /** @type {Walk | null} */
  walk = null;
  /** @type {Notes | null} */
  notes = null;
  /** This screen's part in a class. @type {Room | null} */
  room = null;
  /** The Markdown of the lecture on show, if it is one. */
  lectureText = "";
  tabs = element("div", { class: "vl-tabs", role: "group", "aria-label": "View", hidden: "" });
  /** Where each view was left, for coming back to it. @type {Partial<Record<View, Texts>>} */
  #left = {};
  /** The step's link as she found it, if she came from Explore. */
  #entered = "";
  /** Explore's film, on its way. */
  #arriving = Promise.resolve();

  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    for (const view of /** @type {View[]} */ (Object.keys(NAMES)))
      this.tabs.append(button(NAMES[view], () => this.choose(view), { "data-view": view }));
  }

  /** The walk-through, while it is the view on show. */
  get walking() {
    return this.current === "walk" ? this.walk : null;
  }

  /** The lecturer's part in a class, unless this is a phone in one. */
  get poll() {
    return this.room instanceof Poll ? this.room : null;
  }

  /** What the server can read these steps from. */
  get deck() {
    return this.lectureText || (this.player.page?.path ?? "");
  }

  /** @returns {Texts} what opens this view as it stands */
  get link() {
    const { queue, position } = this.player;
    if (this.current === "notes") return { notes: "1" };
    if (this.walking) return this.walking.link;
    const { whatif, filmRows } = this.player;
    const { ring, ...values } = queue.values;
    const whatIf = filmRows?.film.what_ifs.findIndex(({ label }) => label === whatif?.label) ?? -1;
    const places = [whatif?.point.x, whatif?.point.y].map((at) =>
      at === undefined ? "" : Number(at.toPrecision(9)),
    );
    const dragged = whatIf < 0 ? {} : { ring: [whatIf, ...places].join("_") };
    return { ...values, at: String(Math.max(1, position)), .../** @type {Texts} */ (dragged) };
  }

  /** @param {Step[]} steps */
  begin(steps) {
    if (!steps.length) return;
    const { root, picture } = this.player;
    if (this.walk && this.notes) {
      const { page, guess } = this.walk;
      for (const node of [page.words, page.tools, page.way, guess.node, this.notes.node])
        node.remove();
      this.walk.leave();
      this.notes.close();
    }
    this.room ??= new Poll(this.player);
    this.walk = new Walk(this.player, steps);
    this.notes = new Notes(this.walk);
    const { words, tools, way } = this.walk.page;
    this.player.transport.node.after(tools);
    picture.node.append(this.walk.guess.node);
    root.querySelector(".vl-main")?.before(words);
    root.append(way, this.notes.node);
    this.tabs.hidden = false;
    const { page, host } = this.player;
    this.tabs.children[1].toggleAttribute("hidden", Boolean(page?.lecture) && !host.server);
    this.#show(this.current);
  }

  /**
   * Open what a link names. A heading of the notes is reason enough to open them.
   * @param {Texts} link
   * @param {string} [heading] the id after its #
   * @param {boolean} [loaded] the film on show is already the link's
   */
  open(link, heading = "", loaded = false) {
    const { step, beat, notes, resume, present, ring, ...values } = link;
    const { walk, player } = this;
    const place = player.host.place?.read(walk?.steps ?? []);
    const opened = player.page?.lecture ? { step: step ?? "1", beat } : stepOpened(link, place);
    const noted = walk?.steps.some((each) => [each.name, ...each.anchors].includes(heading));
    if (walk && (notes === "1" || (noted && step === undefined))) {
      this.#show("notes");
      this.notes?.open();
      if (heading) document.getElementById(heading)?.scrollIntoView();
    } else if (walk && opened) {
      const index = walk.find(opened.step);
      const last = walk.steps[Math.max(0, index)].beats.length;
      const nth = Math.min(last, Math.max(1, Number.parseInt(opened.beat ?? "", 10) || 1));
      this.#show("walk");
      walk.go(Math.max(0, index), nth - 1, false, step === undefined ? {} : values);
      if (index < 0) player.notify(["This lesson has no such step, so it opens at the first."]);
    } else {
      this.#show("explore");
      const { ring: left, ...settings } = (resume && place?.link) || {};
      if (loaded && !settings.example) this.#placeRing(ring);
      else
        this.#arriving = player
          .fetchFilm({ ...settings, ...values }, false)
          .then(() => this.#placeRing(ring ?? left));
    }
    player.present(present === "1" && this.current !== "notes");
  }

  /** @param {string} [ring] a link's dragged point: which whatIf, its x and its y */
  #placeRing(ring = "") {
    const [whatIf, x, y] = ring.split("_").map((text) => (text ? Number(text) : Number.NaN));
    const label = this.player.filmRows?.film.what_ifs[whatIf]?.label;
    const point = Object.fromEntries(
      Object.entries({ x, y }).filter(([, at]) => Number.isFinite(at)),
    );
    if (!label || this.current !== "explore") return;
    this.player.whatif = { label, point };
    this.player.changed();
  }

  /** The walk-through has moved to another beat. */
  moved() {
    const { player, walk } = this;
    player.notify([]);
    player.show.moved();
    if (walk && !player.page?.lecture)
      player.host.place?.write({ step: walk.step.name, beat: walk.link.beat, exploring: false });
    player.changed();
  }

  /** The walk-through has ended. */
  finish() {
    const { presenting, page, host, show } = this.player;
    if (presenting) show.cover("end");
    else if (!page?.lecture) host.onward?.();
  }

  close() {
    this.room?.close();
    this.notes?.close();
  }

  /** @param {View} view */
  choose(view) {
    const { player, walk } = this;
    if (view === this.current || !walk) return;
    const { host, queue, position } = player;
    const from = this.current;
    const staged = from === "walk" && walk.step.path !== null && !walk.waiting;
    if (view === "explore" && player.page?.lecture) {
      host.remember(player.address);
      host.visit(queue.path || ".", { ...queue.values, at: String(Math.max(1, position)) });
      return;
    }
    host.remember(player.address, true);
    const own = host.place?.read(walk.steps).link ?? {};
    const moved = String(new URLSearchParams(this.link)) !== this.#entered;
    this.#left[from] = this.link;
    // Explore carries on from the step's settings, unless she has only glanced at the step.
    if (staged && moved)
      this.#left.explore = { ...queue.values, at: String(Math.max(1, position)) };
    const first = { walk: {}, explore: { at: "1" }, notes: { notes: "1" } };
    this.open(
      this.#left[view] ?? first[view],
      from === "walk" && view === "notes" && walk.index ? walk.step.name : "",
    );
    const glanced = from === "explore" && view === "walk";
    this.#entered = glanced ? String(new URLSearchParams(this.link)) : "";
    if (view === "explore") host.place?.write({ exploring: true });
    if (view === "explore" && staged && moved && own.example) this.#offerBack(own);
    player.changed();
  }

  /** @param {Texts} link where she had left Explore, before a step's settings took its place */
  async #offerBack(link) {
    const { player } = this;
    await this.#arriving;
    const { at, ring, ...settings } = link;
    const same = Object.keys(settings).every((key) => settings[key] === player.queue.values[key]);
    if (same || this.current !== "explore") return;
    const back = button("Back to my own", () => this.open(link));
    const words = "These are the step's settings.";
    player.notices.append(element("p", { class: "vl-row vl-news" }, words, back));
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
    player.show.moved();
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
