/** What the runtime does once it is loaded. */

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
  const sheet = document.createElement("style");
  sheet.textContent = styles;
  document.head.append(sheet);
  watchStorage();
  globalThis.variateLab = offered;
  dispatchEvent(new Event("variate-lab"));
}
