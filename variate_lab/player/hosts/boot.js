/** What the runtime does once it is loaded. */

import { offerCopies } from "../base/clipboard.js";
import { element } from "../base/dom.js";
import { fetchReply } from "../base/request_queue.js";
import { playHomework } from "../homework/homework_page.js";
import { showMarks } from "../homework/marks_page.js";
import { LectureEditor } from "../lecture/lecture_editor.js";
import { showPractice } from "../practice/practice.js";
import { watchStorage } from "../practice/storage_watch.js";
import { Player } from "../shell/player.js";
import { savedPlace } from "../walk/place.js";
import { joinClass } from "./class_phone.js";
import { playFile } from "./offline.js";
import { playSite } from "./site.js";

/** What a page can use. */
export const offered = {
  fetchReply,
  joinClass,
  LectureEditor,
  playFile,
  playHomework,
  playSite,
  Player,
  savedPlace,
  showMarks,
  showPractice,
};

/** @param {string} styles */
export function boot(styles) {
  if (globalThis.variateLab) return;
  document.head.append(element("style", styles));
  offerCopies();
  watchStorage();
  globalThis.variateLab = offered;
  dispatchEvent(new Event("variate-lab"));
}
