/** Joins the player to Streamlit: it gives the player its replies and its address. */

import { goTo, isDark, runtime } from "./shared.js";

/** @import { Player } from "../../../player/shell/player.js" */
/** @import { Host, Request, Texts } from "../../../player/base/types" */
/** @import { Component } from "./shared.js" */

/** @typedef {{ player: Player, component: Component, close: () => void }} Mount */

const LINKS = ':is(.vl-reading, .vl-words, [data-testid="stPageLink"]) a, a[target=_blank]';
const AT_WORK = '[data-test-script-state="running"]';
const REST = 400; // milliseconds after a slider's last move, when the rest of the page follows

/** @type {WeakMap<HTMLElement, Mount>} */
const mounts = new WeakMap();

/** @param {Component} component */
export default async function render(component) {
  const lab = await runtime();
  const { parentElement, data } = component;
  if (!parentElement.isConnected) return undefined;
  const mount = mounts.get(parentElement) ?? open(lab, component);
  mount.component = component;
  mount.player.theme(isDark(parentElement));
  parentElement.querySelector(".vl-editor")?.classList.toggle("vl-dark", isDark(parentElement));
  mount.player.receive(data);
  return mount.close;
}

/**
 * @param {Awaited<ReturnType<typeof runtime>>} lab
 * @param {Component} component
 */
function open(lab, component) {
  const parent = component.parentElement;
  const path = location.pathname;
  const frame = parent.appendChild(document.createElement("div"));
  const node = frame.appendChild(document.createElement("div"));
  node.className = "vl-host";
  const listening = new AbortController();
  const { signal } = listening;
  let tries = 0;
  let told = "";
  let echo = 0;
  /** @param {Request} request */
  const tellPage = (request) => {
    // While Streamlit is still at work on a request, sending it again would have it done twice.
    if (request.id === told && document.querySelector(AT_WORK)) return;
    told = request.id;
    // After Back, the next page would get it, and stay blank.
    if (signal.aborted || location.pathname !== path) return;
    // A state that doesn't change is not sent, hence the count.
    mount.component.setStateValue("request", { ...request, try: tries++ });
  };
  /** @type {Host} */
  const host = {
    server: true,
    async send(request) {
      clearTimeout(echo);
      const whole = { ...request, path: request.path ?? player.page?.path ?? "" };
      const reply = byRoute(request, player) && (await lab.fetchReply("_film", whole));
      if (signal.aborted || request !== player.queue.flying) return;
      if (!reply) return tellPage(request);
      if (player.page?.follows && !reply.busy) {
        // Its reply is a repeat.
        echo = setTimeout(() => player.live && tellPage({ ...request, want: null }), REST);
      }
      player.load(reply);
    },
    // Writing st.query_params would add an entry to the history.
    remember(values, leaving) {
      if (location.pathname !== path) return;
      const url = address("", values);
      if (values.notes) url.hash = location.hash;
      history.replaceState(history.state, "", url);
      if (leaving) history.pushState(history.state, "", url);
    },
    begun() {
      if (player.page?.lecture) {
        player.queue.path = ""; // until a step names another, the start page's stage
        const editor = new lab.LectureEditor(player, linkOf(location), signal);
        editor.node.classList.toggle("vl-dark", isDark(parent));
        frame.className = "vl-lecture";
        node.before(editor.node);
        return;
      }
      player.views.open(linkOf(location), location.hash.slice(1), true);
    },
    onward: () => document.getElementById("what-goes-wrong")?.scrollIntoView(),
    place: lab.savedPlace(() => player.page?.path ?? ""),
    visit: (to, values) => goTo(address(to, values)),
  };
  const player = new lab.Player(node, host);
  addEventListener("click", (event) => followLink(event, player), { signal, capture: true });
  const retrace = () => {
    if (location.pathname === path) player.show.retrace(linkOf(location), location.hash.slice(1));
  };
  addEventListener("popstate", retrace, { signal });
  player.present(new URLSearchParams(location.search).get("present") === "1");
  const connection = watchConnection(player, () => {
    told = "";
  });
  const fitWindow = () => {
    if (player.presenting) return;
    const scrolled = parent.closest('[data-testid="stMain"]')?.scrollTop ?? 0;
    node.style.setProperty("--vl-above", `${node.getBoundingClientRect().top + scrolled}px`);
  };
  const sizes = new ResizeObserver(fitWindow);
  sizes.observe(parent.closest('[data-testid="stMainBlockContainer"]') ?? parent);
  /** @type {Mount} */
  const mount = {
    player,
    component,
    close() {
      listening.abort();
      sizes.disconnect();
      connection.disconnect();
      player.close();
      frame.remove();
      mounts.delete(parent);
    },
  };
  mounts.set(parent, mount);
  return mount;
}

/**
 * Whether a request can go by `film_route.py`. Where the page follows the stage, it need not
 * keep up with what is dragged or with a step, but it must with what is typed.
 * @param {Request} request
 * @param {Player} player
 */
function byRoute({ edits, want, scene }, { page, controls, views }) {
  // Streamlit's reply also says where the room now finds the server.
  if (!page?.film_route || want?.kind === "qr") return false;
  const kinds = Object.keys(edits).map((key) => controls.kindOf(key));
  const dragged = kinds.length > 0 && kinds.every((kind) => kind === "slider" || kind === "table");
  if (want || dragged) return true;
  return scene !== "" && (!page.follows || views.current !== "explore");
}

/**
 * Tell the player when the server goes and comes. Streamlit's own notice would cover the film.
 * @param {Player} player
 * @param {() => void} lost
 */
function watchConnection(player, lost) {
  const name = "data-test-connection-state";
  const app = document.querySelector(`[${name}]`);
  const watcher = new MutationObserver(() => {
    const connected = app?.getAttribute(name) === "CONNECTED";
    if (!connected) lost();
    player.connect(connected);
    const close = document.querySelector('[data-testid="stDialog"] button[aria-label="Close"]');
    if (!connected && close instanceof HTMLElement) close.click();
  });
  if (app) watcher.observe(app, { attributeFilter: [name] });
  watcher.observe(document.body, { childList: true });
  return watcher;
}

/**
 * @param {string} path
 * @param {Texts} values
 */
function address(path, values) {
  const url = new URL(path, location.href);
  url.search = String(new URLSearchParams(values));
  return url;
}

/**
 * A link within the course opens in this tab, with no reload.
 * @param {MouseEvent} event
 * @param {Player} player
 */
function followLink(event, player) {
  const link = event.target instanceof Element && event.target.closest(LINKS);
  if (!(link instanceof HTMLAnchorElement)) return;
  if (link.origin !== location.origin) {
    Object.assign(link, { target: "_blank", rel: "noreferrer" });
    return;
  }
  if (event.ctrlKey || event.metaKey || event.shiftKey) return;
  const here = link.pathname === location.pathname;
  const heading = link.getAttribute("href")?.startsWith("#") && link.hash.slice(1);
  player.host.remember(player.address, here && !heading);
  if (!here && link.closest('[data-testid="stPageLink"]')) return; // Streamlit follows its own
  event.preventDefault();
  event.stopPropagation();
  if (heading) {
    player.present(false);
    document.getElementById(heading)?.scrollIntoView();
    return;
  }
  document.querySelector('[data-testid="stMain"]')?.scrollTo({ top: 0 });
  const values = { ...linkOf(link), ...(player.presenting ? { present: "1" } : {}) };
  if (here) player.open(values, link.hash.slice(1));
  else player.host.visit(link.pathname, values);
}

/** @param {{ search: string }} address */
const linkOf = ({ search }) => Object.fromEntries(new URLSearchParams(search));
