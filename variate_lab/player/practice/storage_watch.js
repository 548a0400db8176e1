/** Looks after the store on every page: asks that it be kept, says when it isn't, and follows a clearing. */

import { button, element } from "../base/dom.js";
import { followClearing, isKeeping, onChange, store } from "../base/store.js";
import { moveAnswersFromTab } from "../walk/own_answers.js";
import { downloadWork } from "./work_file.js";

const NOT_SAVING =
  "This browser isn't saving your progress: its storage is blocked or full. " +
  "What you do here is lost when you leave this page, unless you download it.";

export function watchStorage() {
  const notice = element("div", { class: "vl-unkept", role: "alert" });
  const dismiss = button("Dismiss", () => {
    notice.hidden = true;
  });
  notice.append(element("p", NOT_SAVING), button("Download progress", downloadWork), dismiss);
  followClearing();
  moveAnswersFromTab();
  onChange(() => {
    followClearing();
    if (isKeeping()) notice.remove();
    else if (!notice.isConnected) document.body.append(notice);
    askToPersist();
  });
}

/** Firefox puts the question to her, so it waits for some work of her own, and never for a hall. */
function askToPersist() {
  if (store.askedToPersist.read() || document.querySelector(".vl-presenting")) return;
  const made = [store.attempts, store.answers, store.lecture, store.classes];
  if (!made.some((section) => section.names().length)) return;
  store.askedToPersist.write("", "1");
  navigator.storage?.persist().catch(() => {}); // plain http and a sandboxed frame have none
}
