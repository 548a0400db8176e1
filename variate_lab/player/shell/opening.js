/** Which view a link opens. `docs/links.md` lists a link's keys. */

/** @import { Place, Texts } from "../base/types" */

// Mail programs, social sites and frames add these to a link. `requests.py` ignores them too.
const NO_SETTING = /^(utm_.*|.*clid|embed.*)$/;

/**
 * The step and beat that a link to a lesson opens, or null if it opens Explore.
 * @param {Texts} link
 * @param {Place} [place] where the reader left the lesson
 * @returns {{ step: string, beat?: string } | null}
 */
export function stepOpened({ step, beat, resume, present, notes, ...settings }, place) {
  if (step !== undefined) return { step, beat };
  const bare = Object.keys(settings).every((key) => NO_SETTING.test(key));
  if (resume ? place?.exploring : !bare) return null;
  return { step: place?.step ?? "1", beat: place?.beat };
}
