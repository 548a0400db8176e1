/**
 * Keeps a tab's open exercises through a reload or a restart, and refills fields with what was
 * typed in them. Streamlit hears of a field only at Check, so its draft is kept here.
 */

/**
 * @typedef {{ places: object, attempts: object, last_set: string }} Work
 * @typedef {object} Order
 * @property {string} session
 * @property {boolean} restored whether this session has what the tab had kept
 * @property {Work} work
 * @property {number} clearings how often this session has cleared the progress
 * @property {string} address the query of the set on show, if the address lacks it
 * @typedef {{ order?: Order, drafts: Record<string, string> }} Kept
 * @typedef {object} Component
 * @property {Uint8Array} data an order, as JSON
 * @property {(name: string, value: unknown) => void} setStateValue
 */

const TAB = "variate-lab/work/1";
const LAST_SET = "variate-lab/last-set";
const FIELD = '[class*="st-key-answer-"]';
const MOST_DRAFTS = 200;

/** @type {Kept} */
const kept = { drafts: {}, ...quietly(() => JSON.parse(sessionStorage.getItem(TAB) ?? "{}")) };

/** A link to the bare Practice page means the default set. Only the menu resumes the last. */
const loadedAt = new URL(performance.getEntriesByType("navigation")[0]?.name ?? location.href);
const linked = loadedAt.pathname.endsWith("/practice") && !loadedAt.search;

let stop = () => {};

/** @param {Component} component */
export default function render({ data, setStateValue }) {
  /** @type {Order} */
  const order = JSON.parse(new TextDecoder().decode(data));
  const owed = order.restored || kept.order?.session === order.session ? null : earlierWork(order);
  if (owed) setStateValue("kept", { session: order.session, work: owed });
  else save(order);
  if (order.address && !location.search) {
    history.replaceState(history.state, "", `?${order.address}`);
  }
  stop();
  stop = keepDrafts();
  return stop;
}

/**
 * Nothing for a new visitor, who so costs the server no second run.
 * @param {Order} order
 */
function earlierWork({ work }) {
  const stored = () => quietly(() => localStorage.getItem(LAST_SET));
  const last = linked && !location.search ? "" : kept.order?.work?.last_set || stored() || "";
  const begun = { ...kept.order?.work?.places, ...kept.order?.work?.attempts };
  const news = Object.keys(begun).length > 0 || (last && !work.last_set);
  return news ? { ...kept.order?.work, last_set: last } : null;
}

/** @param {Order} order */
function save(order) {
  const before = kept.order?.session === order.session ? kept.order : undefined;
  if (order.clearings > (before?.clearings ?? 0)) kept.drafts = {};
  const set = order.work.last_set;
  if (set && set !== before?.work.last_set) quietly(() => localStorage.setItem(LAST_SET, set));
  kept.order = order;
  write();
}

function write() {
  kept.drafts = Object.fromEntries(Object.entries(kept.drafts).slice(-MOST_DRAFTS));
  quietly(() => sessionStorage.setItem(TAB, JSON.stringify(kept)));
}

/** Returns the way to stop. */
function keepDrafts() {
  const section = document.querySelector(".st-key-exercises");
  if (!section) return () => {};
  const listening = new AbortController();
  const { signal } = listening;
  section.addEventListener("input", ({ target }) => note(target), { signal });
  // Streamlit's radio buttons change with no input event.
  const noteChoices = () => setTimeout(() => section.querySelectorAll(":checked").forEach(note));
  for (const act of ["click", "keydown"]) {
    section.addEventListener(act, noteChoices, { signal, capture: true });
  }
  const refillAll = () => section.querySelectorAll(`${FIELD} input`).forEach(refill);
  const watcher = new MutationObserver(() => setTimeout(refillAll));
  watcher.observe(section, { childList: true, subtree: true });
  setTimeout(refillAll);
  return () => {
    watcher.disconnect();
    listening.abort();
  };
}

/** @param {EventTarget | null} input */
function note(input) {
  if (!(input instanceof HTMLInputElement && input.closest(FIELD))) return;
  delete kept.drafts[nameOf(input)]; // so that it becomes the newest
  kept.drafts[nameOf(input)] = input.value;
  write();
}

/** The field's key, which names the exercise and the part. @param {Element} input */
function nameOf(input) {
  return input.closest(FIELD)?.className.match(/st-key-answer-\S+/)?.[0] ?? "";
}

/** As if by hand, so that Streamlit hears of it. @param {Element} input */
function refill(input) {
  const draft = kept.drafts[nameOf(input)];
  if (typeof draft !== "string" || !(input instanceof HTMLInputElement)) return;
  if (input.type === "radio") {
    if (input.value === draft && !input.closest(FIELD)?.querySelector(":checked")) input.click();
  } else if (input.value !== draft) {
    // React ignores a value that is set through the element's own property.
    Reflect.set(HTMLInputElement.prototype, "value", draft, input);
    input.dispatchEvent(new Event("input", { bubbles: true }));
  }
}

/**
 * Storage may be blocked, full or damaged. The work then lasts as long as the page.
 * @template T
 * @param {() => T} use
 */
function quietly(use) {
  try {
    return use();
  } catch {
    return undefined;
  }
}
