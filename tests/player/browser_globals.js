/** As much of a browser as the store needs. Import it first. */

const events = new EventTarget();
globalThis.addEventListener = events.addEventListener.bind(events);
globalThis.dispatchEvent = events.dispatchEvent.bind(events);

/** Its entries are its own properties, as in a browser. */
class Storage {
  getItem(key) {
    return this[key] ?? null;
  }
  setItem(key, text) {
    this[key] = text;
  }
  removeItem(key) {
    delete this[key];
  }
}

/** Start as a new visitor, or as one who has these entries. */
export function newVisitor(local = {}, session = {}) {
  for (const [name, entries] of Object.entries({ localStorage: local, sessionStorage: session })) {
    const value = Object.assign(new Storage(), entries);
    Object.defineProperty(globalThis, name, { value, configurable: true });
  }
}

newVisitor();
