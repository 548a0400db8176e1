/** Telling the student about a reply that is slow or fails. */

import { element, write } from "../base/dom.js";

const PATIENCE = 800; // milliseconds before she is told that a reply is on its way

export function waitingLine() {
  const node = element("p", { role: "status" });
  /**
   * @template T
   * @param {Promise<T>} reply
   * @returns {Promise<T | null>} null if it failed
   */
  async function wait(reply) {
    const timer = setTimeout(() => write(node, "Waiting for the server …"), PATIENCE);
    try {
      const value = await reply;
      write(node, "");
      return value;
    } catch (error) {
      write(node, /** @type {Error} */ (error).message);
      return null;
    } finally {
      clearTimeout(timer);
    }
  }
  return { node, wait };
}
