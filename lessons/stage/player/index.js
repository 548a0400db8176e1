/** What a page that loads the runtime can use. */

export { playOffline } from "./offline.js";
export { Player } from "./player.js";
