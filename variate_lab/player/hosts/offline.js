/** The host of a page that has no server, and plays prepared films. */

import { closestTo, followTheme } from "../base/dom.js";
import { Player } from "../shell/player.js";
import { opened, PreparedFilms } from "./prepared.js";

/** @import { Host, Page, Texts } from "../base/types" */

/**
 * @param {HTMLElement} parent
 * @param {object} what
 * @param {PreparedFilms} what.films
 * @param {Page} what.page
 * @param {string} what.steps as JSON
 * @param {Texts} [what.opening] the link to open if the address has none
 * @param {Partial<Host>} [more] what this host does besides
 */
export function playOffline(parent, { films, page, steps, opening = {} }, more = {}) {
  const link = () =>
    location.search ? Object.fromEntries(new URLSearchParams(location.search)) : opening;
  const player = new Player(parent, {
    server: false,
    async send(request) {
      const reply = await films.answer(request).catch(() => null);
      // The request is sent again after a while.
      player.notify(reply ? [] : ["The picture hasn't come. Check your connection."]);
      if (reply) player.load({ ...reply, page });
    },
    remember(values, leaving) {
      const url = `?${new URLSearchParams(values)}${values.notes ? location.hash : ""}`;
      try {
        history.replaceState(null, "", url);
        if (leaving) history.pushState(null, "", url);
      } catch {
        // A sandboxed frame may not change its address.
      }
    },
    visit() {},
    ...more,
  });
  followTheme((dark) => player.theme(dark));
  player.queue.path = page.path;
  player.begin(page, JSON.parse(steps));
  // Going to a heading on the page leaves the link as it is.
  addEventListener("popstate", () => {
    if (String(new URLSearchParams(player.address)) !== location.search.slice(1))
      player.show.retrace(link(), location.hash.slice(1));
  });
  player.open(link(), location.hash.slice(1));
  return player;
}

/**
 * Play the file that `html_export.py` wrote.
 * @param {HTMLElement} parent
 */
export async function playFile(parent) {
  const load = (/** @type {string} */ name) =>
    document.querySelector(`[data-package="${name}"]`)?.textContent ?? "";
  const listed = [...document.querySelectorAll('[data-package^="entry-"]')];
  /** @type {any[]} */
  const entries = await Promise.all(listed.map((piece) => opened(piece.textContent ?? "")));
  const { title, steps, opening } = await opened(load("about"));
  const page = { path: entries[0]?.path ?? "", title, teaser: false, next: null, lecture: true };
  // The course's other pages aren't in the file, so links to them are only words.
  parent.addEventListener("click", (event) => {
    const link = closestTo(event, "a:not([href^=http])");
    if (!(link instanceof HTMLAnchorElement)) return;
    event.preventDefault();
    if (link.matches('[href^="?"]'))
      player.open(Object.fromEntries(new URLSearchParams(link.search)));
  });
  const films = new PreparedFilms(entries, load);
  const player = playOffline(parent, { films, page, steps, opening });
}
