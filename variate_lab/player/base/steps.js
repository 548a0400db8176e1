/** Finding a step's question. It has one at most. */

/** @import { Question, Step } from "./types" */

/** @type {(step: Pick<Step, "beats">) => number} the beat that asks it, or −1 */
export const askedAt = ({ beats }) => beats.findIndex(({ question }) => question);

/** @type {(step: Pick<Step, "beats">) => Question | null} */
export const questionOf = (step) => step.beats[askedAt(step)]?.question ?? null;
