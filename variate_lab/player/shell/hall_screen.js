/** Asking the browser for the full screen, and to keep the screen awake. It may refuse either. */

export class HallScreen {
  #wanted = false;
  /** The full screen was refused, as it is to a page that has had no click or key yet. */
  #refused = false;
  /** @type {Promise<WakeLockSentinel | undefined> | undefined} */
  #lock;

  /** @param {AbortSignal} signal */
  constructor(signal) {
    // The browser drops the lock whenever the tab is hidden.
    document.addEventListener("visibilitychange", () => this.#keepAwake(), { signal });
    const retry = () => this.#refused && this.#wanted && this.take();
    for (const type of ["keydown", "click"]) document.addEventListener(type, retry, { signal });
  }

  take() {
    this.#wanted = true;
    this.#refused = false;
    this.#keepAwake();
    if (!document.fullscreenEnabled || document.fullscreenElement) return;
    document.documentElement.requestFullscreen().then(
      () => this.#wanted || this.#leaveFullScreen(),
      () => {
        this.#refused = true;
      },
    );
  }

  release() {
    if (!this.#wanted) return;
    this.#wanted = false;
    this.#keepAwake();
    this.#leaveFullScreen();
  }

  #leaveFullScreen() {
    if (document.fullscreenElement) document.exitFullscreen().catch(() => {});
  }

  #keepAwake() {
    this.#lock?.then((lock) => lock?.release());
    const wanted = this.#wanted && !document.hidden;
    this.#lock = wanted ? navigator.wakeLock?.request("screen").catch(() => undefined) : undefined;
  }
}
