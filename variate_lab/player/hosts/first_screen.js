/**
 * A lesson's first screen, which `hosts/first_screen/` writes into the page. It stands in for the
 * player until that has drawn its picture, and then passes on what was tapped meanwhile.
 */

import { closestTo, followTheme } from "../base/dom.js";
import { stepOpened } from "../shell/opening.js";
import { savedPlace } from "../walk/place.js";
import { colourTerms } from "../walk/words.js";

/** @import { Texts } from "../base/types" */

const LONGEST = 60_000; // milliseconds, after which the page beneath may have something to say
const DRAWN = "[data-testid=stage]";
const TROUBLE = ".vl-notices p, [data-testid=stException], [data-testid=stDialog]";

/**
 * @param {HTMLElement} screen
 * @param {{ path: string, steps: { name: string, optional: boolean }[], colours: Texts }} lesson
 */
export function standIn(screen, { path, steps, colours }) {
  const link = Object.fromEntries(new URLSearchParams(location.search));
  const { step, beat = "1" } = stepOpened(link, savedPlace(() => path).read(steps)) ?? {};
  const plain = Object.keys(link).every((key) => /^(step|resume|utm_.*|.*clid)$/.test(key));
  const first = (step === "1" || step === steps[0].name) && beat === "1";
  const whole = screen.closest(".vl-first-page") ?? screen; // the app's has a heading too
  if (!first || !plain || location.hash) return whole.remove();
  screen.hidden = false;
  followTheme((dark) => screen.querySelector(".vl-stage")?.classList.toggle("vl-dark", dark));
  colourTerms(screen, colours);
  showNearestStill(screen);
  /**
   * The last tap on each thing. A second on a button that seems dead isn't meant as a second step.
   * @type {Map<Element, MouseEvent>}
   */
  const taps = new Map();
  screen.addEventListener("click", (tap) => {
    const thing = closestTo(tap, "button, .vl-picture");
    if (!thing) return;
    taps.delete(thing);
    taps.set(thing, tap);
    thing.ariaBusy = "true";
  });
  const leave = () => {
    watcher.disconnect();
    whole.remove();
  };
  const watcher = new MutationObserver(() => {
    const stage = document.querySelector(DRAWN);
    if (stage || document.querySelector(TROUBLE)) leave();
    if (!stage?.querySelector('[data-step="1"][data-beat="0"]')) return;
    for (const [thing, tap] of taps) {
      if (thing.matches("button")) pressAgain(thing, stage);
      else guessAgain(tap, stage);
    }
  });
  watcher.observe(document.body, {
    subtree: true,
    childList: true,
    attributeFilter: ["data-testid"],
  });
  setTimeout(leave, LONGEST);
}

/**
 * The picture was drawn at several sizes. The nearest is stretched to fit.
 * @param {HTMLElement} screen
 */
function showNearestStill(screen) {
  const place = screen.querySelector(".vl-canvas");
  const stills = screen.querySelector("template")?.content.children;
  if (!place || !stills?.length) return;
  const narrow = getComputedStyle(place).getPropertyValue("--vl-narrow").trim() === "1";
  const misfit = (/** @type {Element} */ still) =>
    Math.abs(Math.log(Number(still.getAttribute("width")) / place.clientWidth)) +
    Math.abs(Math.log(Number(still.getAttribute("height")) / place.clientHeight));
  const suited = [...stills].filter((still) => still.hasAttribute("data-narrow") === narrow);
  place.append(suited.reduce((best, still) => (misfit(still) < misfit(best) ? still : best)));
}

/**
 * @param {Element} button the first screen's
 * @param {Element} stage the player's
 */
function pressAgain({ className, textContent }, stage) {
  const named = (/** @type {Element} */ each) =>
    className ? each.classList.contains(className) : each.textContent === textContent;
  [...stage.querySelectorAll("button")].find((each) => each.offsetParent && named(each))?.click();
}

/**
 * A tap on the picture answers a question that asks for a mark there.
 * @param {MouseEvent} tap
 * @param {Element} stage the player's
 */
function guessAgain({ clientX, clientY }, stage) {
  const pad = stage.querySelector(".vl-pad");
  if (!pad || document.elementFromPoint(clientX, clientY) !== pad) return;
  pad.setPointerCapture = () => {}; // the finger has gone, so this would throw
  for (const type of ["pointerdown", "pointerup"])
    pad.dispatchEvent(new PointerEvent(type, { clientX, clientY }));
  Reflect.deleteProperty(pad, "setPointerCapture");
}
