/** On a phone the sliders lie below the picture. While one moves, the picture comes to it. */

const LINGER = 1200; // milliseconds after the slider is let go
const GAP = 6;
const LABEL = 40; // pixels above a slider, where its name and value are

/**
 * @param {HTMLElement} stage
 * @param {HTMLElement} picture
 */
export function keepInView(stage, picture) {
  let timer = 0;
  const putBack = () => {
    picture.classList.remove("vl-peek");
    picture.style.transform = "";
  };
  const soon = () => {
    clearTimeout(timer);
    timer = setTimeout(putBack, LINGER);
  };
  stage.addEventListener("input", ({ target }) => {
    if (!(target instanceof HTMLInputElement) || target.type !== "range") return;
    clearTimeout(timer);
    const narrow = getComputedStyle(stage).getPropertyValue("--vl-narrow");
    if (!narrow || stage.dataset.view === "walk" || picture.style.transform) return;
    const [slider, own] = [target.getBoundingClientRect(), picture.getBoundingClientRect()];
    if (own.top >= 0 && own.bottom <= innerHeight) return;
    const [above, below] = [slider.top - LABEL - 2 * GAP, innerHeight - slider.bottom - 2 * GAP];
    const scale = Math.min(1, Math.max(above, below) / own.height);
    const top = above >= below ? GAP + above - scale * own.height : slider.bottom + GAP;
    picture.classList.add("vl-peek");
    picture.style.transform = `translateY(${top - own.top}px) scale(${scale})`;
  });
  // A slider that is let go where it began sends no "change".
  for (const type of ["change", "pointerup", "touchend"]) stage.addEventListener(type, soon);
  stage.addEventListener("pointerdown", putBack);
}
