/**
 * All that the browser keeps. No other module touches `localStorage`, `sessionStorage` or IndexedDB.
 *
 * The store is divided into sections, listed at the end. Each entry has a key of its own, so two
 * tabs never write over each other's work, and one damaged entry costs no other. If storage is
 * blocked or full, an entry lasts as long as the page, and `isKeeping` says so.
 */

const ROOT = "variate-lab/";
const CHANGED = "variate-lab-store";
const CLEARED = "variate-lab-cleared";

/**
 * What storage refused, by whole key. It is global because the page may hold several copies of
 * this module: one in the player, and one in each Streamlit component.
 * @type {Map<string, string>}
 */
const unkept = Reflect.get(globalThis, CHANGED) ?? new Map();
Reflect.set(globalThis, CHANGED, unkept);

/** Whether everything that was written will outlast the page. */
export const isKeeping = () => unkept.size === 0;

/**
 * Call `heard` after any change, in this tab or in another.
 * @param {() => void} heard
 * @param {AbortSignal} [signal] ends the listening
 */
export function onChange(heard, signal) {
  for (const event of [CHANGED, "storage", "pageshow"]) addEventListener(event, heard, { signal });
}

/**
 * Call `heard` when the student's work has been cleared, in this tab or in another.
 * @param {() => void} heard
 * @param {AbortSignal} [signal] ends the listening
 */
export function onCleared(heard, signal) {
  addEventListener(CLEARED, heard, { signal });
}

/** @type {Storage | undefined} */
let standIn;

/** @param {Storage} storage takes the place of `localStorage` */
export function keepElsewhere(storage) {
  standIn = storage;
  announce();
}

/** @param {Record<string, string>} [refused] what that storage turned out to have no room for */
export function noteChange(refused = {}) {
  for (const [key, text] of Object.entries(refused)) unkept.set(key, text);
  announce();
}

/** The entries whose keys begin alike. A section with a single entry leaves its name empty. */
export class Section {
  /**
   * @param {string} prefix
   * @param {object} [about]
   * @param {boolean} [about.inTab] it is kept in `sessionStorage`
   * @param {"work" | "place" | "private"} [about.role] for a student's: see `studentsWork`
   * @param {string} [about.called]
   */
  constructor(prefix, { inTab = false, role, called } = {}) {
    this.prefix = ROOT + prefix;
    this.inTab = inTab;
    this.role = role;
    this.called = called;
  }

  /** @returns {string | null} */
  read(name = "") {
    const key = this.prefix + name;
    return unkept.get(key) ?? this.#use((storage) => storage.getItem(key));
  }

  /** @returns {any} the entry as JSON, or null if there is none that can be read */
  parse(name = "") {
    try {
      return JSON.parse(this.read(name) ?? "null");
    } catch {
      return null;
    }
  }

  /** The names of the entries, in alphabetical order. */
  names() {
    const keys = new Set([...(this.#use(Object.keys) ?? []), ...unkept.keys()]);
    const own = [...keys].filter((key) => key.startsWith(this.prefix));
    return own.map((key) => key.slice(this.prefix.length)).sort();
  }

  /** @returns {[string, string][]} each name with its text */
  entries() {
    return this.names().map((name) => [name, this.read(name) ?? ""]);
  }

  /**
   * @param {string} name
   * @param {string} text
   * @returns {boolean} whether it will outlast the page
   */
  write(name, text) {
    const key = this.prefix + name;
    const kept = this.#use((storage) => storage.setItem(key, text)) !== null;
    if (kept) unkept.delete(key);
    else unkept.set(key, text);
    announce();
    return kept;
  }

  /** @param {string} name */
  remove(name) {
    unkept.delete(this.prefix + name);
    this.#use((storage) => storage.removeItem(this.prefix + name));
    announce();
  }

  clear() {
    for (const name of this.names()) this.remove(name);
  }

  /**
   * @template T
   * @param {(storage: Storage) => T} act
   * @returns {T | null} null if storage is blocked or full
   */
  #use(act) {
    try {
      return act(this.inTab ? sessionStorage : (standIn ?? localStorage));
    } catch {
      return null;
    }
  }
}

let announcing = false;

/** Many changes at once, as when a file is restored, are announced once. */
function announce() {
  if (announcing) return;
  announcing = true;
  queueMicrotask(() => {
    announcing = false;
    dispatchEvent(new Event(CHANGED));
  });
}

/** The prefixes are a promise: what a release has stored must open in every later one. */
export const store = {
  // A student's work.
  /** The outcome of each exercise, and the steps that she has seen. */
  progress: new Section("progress/1/"),
  /** What she has typed in each exercise, and how far she is with it. */
  attempts: new Section("attempt/1/", { role: "work", called: "exercise drafts" }),
  /** The kind, the seed and the exercise of a set that she has open. */
  open: new Section("open/1/", { role: "place" }),
  /** The open exercises as version 0.1 kept them, until `attempts.js` has moved them. */
  workInTab: new Section("work/1", { inTab: true, role: "private" }),
  /** Her answer to each step's question. */
  answers: new Section("answer/", { role: "work", called: "answers in walk-throughs" }),
  /** Her answers as version 0.1 kept them, until `own_answers.js` has moved them. */
  answersInTab: new Section("answer/", { inTab: true }),
  /** Her code for each task, and the language that she last chose. */
  code: new Section("code/1/", { role: "work", called: "programs" }),
  language: new Section("language", { role: "place" }),
  /** Her version of each homework, her name for its hand-in, and this browser's random name. */
  homework: new Section("homework/1/", { role: "place" }),
  /** What she has typed into Check mine, on each page. */
  mine: new Section("mine/1/", { role: "work", called: "entries in Check mine" }),
  /** Her place in each lesson. */
  places: new Section("place/1/", { role: "place" }),
  /** The lessons in which she has seen steps, the latest first. */
  recent: new Section("recent", { role: "place" }),
  /** Whether she was last in Explore. */
  exploring: new Section("exploring", { role: "place" }),
  /** Each lesson's settings in Explore. Only the tab keeps them, since they can hold her data. */
  explored: new Section("explored/", { inTab: true, role: "private" }),
  /** The link of the last practice set. */
  lastSet: new Section("last-set", { role: "place" }),
  /** A phone's random name and its answers, for each of its last few classes. */
  phone: new Section("phone", { role: "private" }),
  /** Which of her work a file has. */
  saved: new Section("saved/1", { role: "private" }),
  /** When her work was last cleared, and the last clearing that this tab has followed. */
  cleared: new Section("cleared"),
  clearedInTab: new Section("tab-cleared", { inTab: true }),
  /** Whether this tab has asked the browser not to delete the store. */
  askedToPersist: new Section("persist", { inTab: true }),

  // A lecturer's work.
  /** Whether her slides pass over the optional chapters. */
  mainOnly: new Section("main-only"),
  /** The lecture that is being written. */
  lecture: new Section("lecture/1"),
  /** Its earlier drafts, and the text that was last saved to a file. */
  drafts: new Section("draft/1/"),
  /** The class that this tab leads, with its secret key. */
  leading: new Section("class", { inTab: true }),
  /** The tallies of each class, running or past. */
  classes: new Section("tallies/1/"),
};

/** @typedef {{ name: string, url: string, time: number }} StoredImage */

/** A lecturer's images. IndexedDB has a quota of its own, so they never take a draft's room. */
export const storedImages = {
  /** @returns {Promise<StoredImage[]>} */
  all: async () => (await withImageTable("readonly", (table) => table.getAll())) ?? [],
  /** @param {StoredImage} image @returns {Promise<boolean>} whether it will outlast the page */
  put: async (image) => (await withImageTable("readwrite", (table) => table.put(image))) !== null,
  /** @param {string} name */
  remove: (name) => withImageTable("readwrite", (table) => table.delete(name)),
  clear: () => withImageTable("readwrite", (table) => table.clear()),
};

/**
 * @template T
 * @param {IDBTransactionMode} mode
 * @param {(table: IDBObjectStore) => IDBRequest<T>} act
 * @returns {Promise<T | null>} null if storage is blocked or full
 */
async function withImageTable(mode, act) {
  try {
    const opening = indexedDB.open(`${ROOT}images`, 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore("images", { keyPath: "name" });
    await new Promise((done, fail) => Object.assign(opening, { onsuccess: done, onerror: fail }));
    const change = opening.result.transaction("images", mode);
    const request = act(change.objectStore("images"));
    opening.result.close(); // which waits for the transaction
    await new Promise((done, fail) => Object.assign(change, { oncomplete: done, onabort: fail }));
    return request.result;
  } catch {
    return null;
  }
}

/**
 * A student's work besides `store.progress`. All of it is cleared together, and all but what is
 * private goes into her file. A file's places replace those here, while its work is merged, and is
 * `called` by that name where she is told what no file has yet.
 */
export const studentsWork = Object.values(store).filter(({ role }) => role);

const toClear = [...studentsWork, store.progress];

export function clearStudentsWork() {
  for (const section of toClear) section.clear();
  store.cleared.write("", String(Date.now()));
}

/** A tab can only clear its own `sessionStorage`, so each does that when it learns of a clearing. */
export function followClearing() {
  const when = store.cleared.read();
  if (!when || when === store.clearedInTab.read()) return;
  store.clearedInTab.write("", when);
  for (const { prefix } of toClear) new Section(prefix.slice(ROOT.length), { inTab: true }).clear();
  dispatchEvent(new Event(CLEARED));
}
