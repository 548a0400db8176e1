/**
 * Keeps progress in the browser. Each exercise has a key of its own, so that two tabs never write
 * over each other's work, and one damaged entry costs no other.
 */

/**
 * @typedef {object} Order
 * @property {string} root what every key of this version starts with
 * @property {string} scope what the entries to report start with
 * @property {string[]} outcomes in rising order
 * @property {Record<string, string | null>} changes outcomes to record, or null to forget one
 * @property {string} batch names these changes
 * @typedef {object} Component
 * @property {Uint8Array} data an order, as JSON
 * @property {object} parentElement
 * @property {(name: string, value: unknown) => void} setStateValue
 * @typedef {{ reported: string, batch: string, stop: () => void }} Mount
 */

/** A new visitor has nothing to report, and so costs the server no second run. */
const NOTHING = JSON.stringify({ entries: {}, batch: "", working: true });

/** @type {WeakMap<object, Mount>} */
const mounts = new WeakMap();

/** @param {Component} component */
export default function render({ data, parentElement, setStateValue }) {
  /** @type {Order} */
  const order = JSON.parse(new TextDecoder().decode(data));
  const mount = mounts.get(parentElement) ?? { reported: NOTHING, batch: "", stop() {} };
  mounts.set(parentElement, mount);
  const sync = () => {
    let entries = {};
    let working = true;
    try {
      entries = read(order);
      if (order.batch && order.batch !== mount.batch) {
        write(order);
        mount.batch = order.batch;
        entries = read(order);
      }
    } catch {
      working = false; // storage is blocked or full
    }
    const report = { entries, batch: mount.batch, working };
    if (JSON.stringify(report) === mount.reported) return;
    mount.reported = JSON.stringify(report);
    setStateValue("report", report);
  };
  // Another tab that restores a file sends an event for each entry.
  let timer = 0;
  const soon = () => {
    clearTimeout(timer);
    timer = setTimeout(sync, 200);
  };
  mount.stop();
  addEventListener("storage", soon);
  mount.stop = () => {
    clearTimeout(timer);
    removeEventListener("storage", soon);
  };
  sync();
  return () => mount.stop();
}

/** @param {Order} order */
function read({ root, scope }) {
  const keys = Object.keys(localStorage).filter((key) => key.startsWith(root + scope));
  return Object.fromEntries(
    keys.sort().map((key) => [key.slice(root.length), localStorage.getItem(key)]),
  );
}

/** @param {Order} order */
function write({ root, outcomes, changes }) {
  for (const [name, outcome] of Object.entries(changes)) {
    const before = localStorage.getItem(root + name) ?? "";
    if (outcome === null) localStorage.removeItem(root + name);
    else if (outcomes.indexOf(outcome) > outcomes.indexOf(before)) {
      localStorage.setItem(root + name, outcome);
    }
  }
}
