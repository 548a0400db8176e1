/** Numbers, or objects and lists of them, that ease toward each new target. */

import { stillness } from "../base/dom.js";

export class Tween {
  /** @type {any} */
  #from = null;
  /** @type {any} */
  #to = null;
  #start = 0;
  #length = 0;
  /** @type {any} */
  #last = null;

  /** Whether the value last read was short of the target. */
  get moving() {
    return this.#last !== this.#to;
  }

  /**
   * @param {any} target
   * @param {number} milliseconds 0 to jump
   */
  aim(target, milliseconds) {
    this.#from = this.#last ?? target;
    this.#to = target;
    this.#start = performance.now();
    this.#length = stillness() || this.#last === null ? 0 : milliseconds;
  }

  read() {
    const share = (performance.now() - this.#start) / this.#length;
    this.#last = share < 1 ? mixed(this.#from, this.#to, eased(share)) : this.#to;
    return this.#last;
  }
}

/** @param {number} share */
export const eased = (share) => share * share * (3 - 2 * share);

/** @type {(from: any, to: any, share: number) => any} */
function mixed(from, to, share) {
  if (typeof to === "number") return (from ?? to) + (to - (from ?? to)) * share;
  if (Array.isArray(to)) return to.map((item, i) => mixed(from?.[i], item, share));
  return Object.fromEntries(
    Object.keys(to).map((key) => [key, mixed(from?.[key], to[key], share)]),
  );
}
