/** Joins a part of the player's practice to Streamlit, which answers its requests. */

import { store } from "../../../player/base/store.js";
import { goTo, IDLE, isDark, runtime, textIn } from "./shared.js";

/** @import { PracticeHost } from "../../../player/practice/practice_types" */
/** @import { Component } from "./shared.js" */

/** @typedef {{ render: (component: Component, order: any) => void, close: () => void }} Mount */

const AGAIN = 2000; // milliseconds, after which an idle server is asked again

/** @type {WeakMap<HTMLElement, Mount>} */
const mounts = new WeakMap();

/** @param {Component} component whose data has the view, what it is `about`, and `replies` */
export default async function render(component) {
  await runtime();
  const { parentElement, data } = component;
  if (!parentElement.isConnected) return undefined;
  const order = JSON.parse(textIn(data));
  if (order.view === "set" && new URLSearchParams(location.search).has("resume")) {
    // The menu's link leads to the last set, which only the browser knows.
    const last = store.lastSet.read();
    history.replaceState(history.state, "", last ? `?${last}` : location.pathname);
    if (last) return void dispatchEvent(new PopStateEvent("popstate"));
  }
  const mount = mounts.get(parentElement) ?? open(component);
  mounts.set(parentElement, mount);
  mount.render(component, order);
  return mount.close;
}

/** @type {(component: Component) => Mount} */
function open(first) {
  let component = first;
  const { parentElement } = first;
  const path = location.pathname;
  const listening = new AbortController();
  /** @type {Map<string, any>} */
  const replies = new Map();
  /** @type {Map<string, (() => void)[]>} */
  const waiting = new Map();
  let tries = 0;
  /** @type {{ node: HTMLElement, update?: Function } | undefined} */
  let shown;

  function send() {
    // After Back, the next page would get it. A state that doesn't change isn't sent, hence `try`.
    if (!waiting.size || location.pathname !== path) return;
    component.setStateValue("asked", { requests: [...waiting.keys()], try: tries++ });
  }

  /** @param {(string | number)[]} words */
  async function ask(...words) {
    const request = JSON.stringify(words);
    if (!replies.has(request)) {
      await new Promise((/** @type {(nothing?: void) => void} */ wake) => {
        waiting.set(request, [...(waiting.get(request) ?? []), wake]);
        send();
      });
    }
    const reply = replies.get(request);
    if (reply.error) throw new Error(reply.error);
    return reply;
  }

  /** @type {PracticeHost} */
  const host = {
    exercise: (...what) => ask("exercise", ...what),
    judge: (...what) => ask("judge", ...what),
    figures: (...what) => ask("figures", ...what),
    openSet: (query) => goTo(`?${query}`),
    signal: listening.signal,
  };
  const timer = setInterval(() => document.querySelector(IDLE) && send(), AGAIN);
  return {
    render(latest, order) {
      component = latest;
      for (const [request, reply] of Object.entries(order.replies)) {
        replies.set(request, reply);
        for (const wake of waiting.get(request) ?? []) wake();
        waiting.delete(request);
      }
      shown?.update?.(order.about);
      shown ??= globalThis.variateLab?.showPractice(order.view, order.about, host);
      if (shown && !shown.node.isConnected) parentElement.append(shown.node);
      shown?.node.classList.toggle("vl-dark", isDark(parentElement));
    },
    close() {
      listening.abort();
      clearInterval(timer);
      shown?.node.remove();
      mounts.delete(parentElement);
    },
  };
}
