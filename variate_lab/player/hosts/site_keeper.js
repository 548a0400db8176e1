/**
 * Firefox gives each page that is opened from disk a storage of its own. So from disk, all the
 * site's pages keep their work in that of one page, `files/keeper.html`, which they hold in a frame.
 */

import { element } from "../base/dom.js";
import { keepElsewhere, noteChange, Section, store } from "../base/store.js";

/** @typedef {Record<string, string | null>} Changes */

const PATIENCE = 5000; // milliseconds, after which the page makes do with its own storage

/**
 * A copy of the keeper's storage, whose entries are its own properties, as in a `Storage`.
 * @param {(changes: Changes) => void} tell
 */
function storageCopy(tell) {
  /** @param {Changes} changes */
  const take = (changes) => {
    for (const [key, text] of Object.entries(changes)) {
      if (text === null) delete copy[key];
      else copy[key] = text;
    }
    return changes;
  };
  /** @type {Pick<Storage, "getItem" | "setItem" | "removeItem">} */
  const methods = {
    getItem: (key) => copy[key] ?? null,
    setItem: (key, text) => tell(take({ [key]: text })),
    removeItem: (key) => tell(take({ [key]: null })),
  };
  /** @type {Storage} */
  const copy = Object.create(methods);
  return { copy, take };
}

/** Resolves once the store is ready for use. */
export async function shareStorageOnDisk() {
  const own = new Section("");
  // The keeper signs its storage. A page that can read the signature has that storage already.
  const isShared = () => location.protocol !== "file:" || own.read("keeper");
  if (isShared()) return;
  const frame = element("iframe", { src: "files/keeper.html", hidden: "" });
  const { copy, take } = storageCopy((changes) => frame.contentWindow?.postMessage(changes, "*"));
  const answered = await new Promise((done) => {
    addEventListener("message", ({ source, data }) => {
      if (source !== frame.contentWindow) return;
      take(data.changes);
      noteChange(data.refused);
      done(!data.blocked);
    });
    document.body.append(frame);
    setTimeout(done, PATIENCE, false);
  });
  if (!answered || isShared()) return frame.remove();
  // A page that comes back from the history has missed what happened meanwhile.
  addEventListener("pageshow", ({ persisted }) => persisted && location.reload());
  // What version 0.1 kept for this page alone joins the rest, unless she has since cleared it.
  const earlier = own.entries();
  own.clear();
  keepElsewhere(copy);
  if (store.cleared.read()) return;
  for (const [name, text] of earlier) if (own.read(name) === null) own.write(name, text);
}
