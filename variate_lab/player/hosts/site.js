/** The host of a page of the static site. */

import { element } from "../base/dom.js";
import { hasSeen, savedPlace } from "../walk/place.js";
import { playOffline } from "./offline.js";
import { opened, PreparedFilms } from "./prepared.js";
import { outcomes, showPractice } from "./site_practice.js";

/** @import { Entry, Page } from "../base/types" */

/**
 * @param {string} name
 * @returns {Promise<string>} a package's text
 */
function load(name) {
  const script = element("script", { src: `files/${name}.js` });
  return new Promise((give, fail) => {
    script.onload = () => give(script.dataset.text ?? "");
    script.onerror = () => fail(new Error(`${script.src} could not be loaded.`));
    document.head.append(script);
  }).finally(() => script.remove());
}

/**
 * @param {HTMLElement} parent
 * @param {{ page: Page, steps: string, entries: Entry[] }} about as `site/build.py` writes it
 */
export async function playSite(parent, { page, steps, entries }) {
  const films = new PreparedFilms(entries, load);
  const player = playOffline(
    parent,
    { films, page, steps },
    {
      place: savedPlace(() => page.path),
      onward: () => document.getElementById("what-goes-wrong")?.scrollIntoView(),
      visit: (path, values) => location.assign(`${path}.html?${new URLSearchParams(values)}`),
    },
  );
  const keep = () => player.host.remember(player.address);
  document.addEventListener("click", ({ target }) => {
    const link = target instanceof Element ? target.closest("a") : null;
    if (link?.origin === location.origin) keep();
    if (link?.getAttribute("href")?.startsWith("#")) player.present(false);
  });
  if (page.teaser) showProgress();
  // What follows would otherwise compete with the first picture for the network.
  await Promise.race([
    player.drawn(),
    new Promise((late) => setTimeout(late, page.teaser ? 0 : 3000)),
  ]);
  document.fonts.add(new FontFace("Variate Math", "url(files/math.woff)", { display: "swap" }));
  const below = document.querySelector(".vl-below");
  if (page.teaser || page.lecture || !below) return;
  below.append(showPractice(JSON.parse((await opened(await load(`practice-${page.path}`))).json)));
  if (page.next) {
    const link = element("a", { class: "vl-start", href: `${page.next.path}.html?resume=1` });
    link.append(`Next: ${page.next.title} →`);
    below.append(element("p", {}, link));
  }
  if (location.hash) document.getElementById(location.hash.slice(1))?.scrollIntoView();
}

/** Say on each card how far she has come, and let Start go on from there. */
function showProgress() {
  const entries = Object.entries(outcomes());
  for (const card of document.querySelectorAll("a[data-lesson]")) {
    const [lesson, last] = ["lesson", "last"].map(
      (name) => card.getAttribute(`data-${name}`) ?? "",
    );
    const own = entries.filter(([name]) => name.startsWith(`${lesson}.`));
    const solved = own.filter(([, outcome]) => outcome === "solved" || outcome === "helped").length;
    const finished = hasSeen(lesson, last);
    if (!own.length) continue;
    card.append(
      element("small", {}, `${finished ? "Walked through ✓" : "Begun"} · solved: ${solved}`),
    );
    const start = document.querySelector(".vl-start");
    const onward = (finished && card.nextElementSibling) || card;
    start?.setAttribute("href", onward.getAttribute("href") ?? "");
    start?.replaceChildren("Continue");
  }
}
