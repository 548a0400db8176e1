/** The browser's storage, which may be blocked or full. */

/** @param {"localStorage" | "sessionStorage"} name */
function storage(name) {
  return {
    /** @param {string} key */
    read(key) {
      try {
        return globalThis[name].getItem(key);
      } catch {
        return null;
      }
    },
    /**
     * @param {string} key
     * @returns {any} null if there is none that can be read
     */
    parse(key) {
      try {
        return JSON.parse(this.read(key) ?? "null");
      } catch {
        return null;
      }
    },
    /**
     * @param {string} key
     * @param {string} text
     * @returns {boolean} whether it is kept
     */
    write(key, text) {
      try {
        globalThis[name].setItem(key, text);
        return true;
      } catch {
        return false;
      }
    },
  };
}

export const inBrowser = storage("localStorage");
export const inTab = storage("sessionStorage");
