/** The host of a page of the static site. */

import { closestTo, element, followTheme, write } from "../base/dom.js";
import { onChange } from "../base/store.js";
import { showPractice } from "../practice/practice.js";
import { solvedOf } from "../practice/progress.js";
import { bookmarkIn, hasSeen, savedPlace } from "../walk/place.js";
import { playOffline } from "./offline.js";
import { opened, PreparedFilms } from "./prepared.js";
import { keepCopy, load } from "./site_copy.js";
import { shareStorageOnDisk } from "./site_keeper.js";

/** @import { Entry, Page } from "../base/types" */
/** @import { Exercise, Figure, Kind, Lesson, Mistake } from "../practice/practice_types" */

/**
 * @param {HTMLElement} parent
 * @param {object} about as `site/build.py` writes it
 * @param {Page} about.page
 * @param {string} about.steps
 * @param {Entry[]} about.entries
 * @param {string[]} about.packages all that the page can need
 * @param {string} about.build
 * @param {Lesson[]} about.course
 * @param {object[]} [about.tasks]
 */
export async function playSite(parent, { page, steps, entries, packages, build, course, tasks }) {
  await shareStorageOnDisk();
  if (tasks) {
    addMathFont();
    const [, list] = section("", "tasks", { lessons: tasks }, /** @type {any} */ ({}));
    return parent.append(list);
  }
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
  document.addEventListener("click", (event) => {
    const link = /** @type {HTMLAnchorElement | null} */ (closestTo(event, "a"));
    if (link?.origin === location.origin) player.host.remember(player.address);
    if (link?.getAttribute("href")?.startsWith("#")) player.present(false);
  });
  if (page.teaser) showProgress(course);
  // What follows would otherwise compete with the first picture for the network.
  await Promise.race([
    player.drawn(),
    new Promise((late) => setTimeout(late, page.teaser ? 0 : 3000)),
  ]);
  addMathFont();
  keepCopy(packages, build);
  const below = document.querySelector(".vl-below");
  if (page.teaser || page.lecture || !below) return;
  const { json } = await opened(await load(`practice-${page.path}`));
  below.append(...practiceOf(JSON.parse(json)));
  if (page.next) {
    const about = { class: "vl-start", href: `${page.next.path}.html?resume=1` };
    below.append(element("p", element("a", about, `Next: ${page.next.title} →`)));
  }
  if (location.hash) document.getElementById(location.hash.slice(1))?.scrollIntoView();
}

function addMathFont() {
  document.fonts.add(new FontFace("Variate Math", "url(files/math.woff)", { display: "swap" }));
}

/**
 * A heading, and a part of the practice below it.
 * @param {string} title
 * @param {Parameters<typeof showPractice>} what
 */
function section(title, ...what) {
  const { node } = showPractice(...what);
  followTheme((dark) => node.classList.toggle("vl-dark", dark));
  return [element("h2", { id: title.toLowerCase().replaceAll(" ", "-") }, title), node];
}

/**
 * @param {object} prepared as `practice_data.py` writes it
 * @param {string} prepared.lesson
 * @param {Mistake[]} prepared.mistakes
 * @param {Figure[][]} prepared.figures
 * @param {Kind[]} prepared.kinds
 * @param {Record<string, Exercise[]>} prepared.pools
 */
function practiceOf({ lesson, mistakes, figures, kinds, pools }) {
  /** @type {import("../practice/practice_types").PracticeHost} */
  const host = {
    exercise: async (kind, seed) => pools[kind][seed - 1],
    figures: async (_, mistake) => figures[mistake],
  };
  return [
    ...(mistakes.length ? section("What goes wrong", "mistakes", { lesson, mistakes }, host) : []),
    ...(kinds.length ? section("Exercises", "exercises", { lesson, kinds }, host) : []),
  ];
}

/**
 * On the start page: where to continue, how far she has come in each lesson, and her file.
 * @param {Lesson[]} course
 */
function showProgress(course) {
  const [start, place] = [document.querySelector(".vl-start"), element("span")];
  start?.after("\u2003", place);
  const notes = course.map(({ path }) =>
    document.querySelector(`a[data-lesson="${path}"]`)?.appendChild(element("small")),
  );
  const refresh = () => {
    const { path, query, label, where } = bookmarkIn(course);
    start?.setAttribute("href", `${path}.html${query}`);
    if (start) write(start, label);
    write(place, where);
    course.forEach(({ path, steps, kinds }, i) => {
      const seen = steps.map(({ name }) => hasSeen(path, name));
      const { all } = solvedOf(kinds);
      const finished = seen[steps.findLastIndex(({ optional }) => !optional)];
      const words = `${finished ? "Walked through ✓" : "Begun"} · solved: ${all}`;
      if (notes[i]) write(notes[i], all || seen.includes(true) ? words : "");
    });
  };
  refresh();
  onChange(refresh);
  const panel = section("Your progress", "progress", { course }, /** @type {any} */ ({}));
  document.querySelector(".vl-cards")?.after(...panel);
  if (location.hash) document.getElementById(location.hash.slice(1))?.scrollIntoView();
}
