// A live class. `docs/classes.md` describes the messages.

import type { Beat, Question, Step, Texts } from "../base/types";
import type { QuestionBox } from "../walk/question.js";

/** An option's place, a number, a sketch's heights or a goal's values. */
export type Answer = number | number[];
/** Answers, each with how many gave it. */
export type Tally = [Answer, number][];

/** One asking of a question, or one sample from the room. */
export interface Round {
  id: number;
  /** Its class's, or empty with none. */
  code: string;
  /** The same for every asking of one question. */
  about: string;
  lesson: string;
  title: string;
  /** What it asks, as plain text. */
  words: string;
  question: Question | null;
  /** Which asking, from 1. */
  vote: number;
  /** How far it has gone: being asked, the room on show, or the answer given. */
  stage: "asked" | "shown" | "settled";
  /** By device, in order of arrival. */
  answers: Record<string, Answer>;
  /** For a sketch, hands are counted by shape. */
  hands: [number, number][];
}

/** Where the lecturer is. `deck` is a lesson's path, or a lecture's Markdown. */
export interface Order {
  deck: string;
  step: number;
  beat: number;
  round: number;
  vote: number;
  open: boolean;
}

/** What phones are told. The last of the step's beats is on show, and `deck` only names it. */
export interface State {
  deck: string;
  lesson: string;
  index: number;
  count: number;
  step: Step;
  /** The film that the next click will need, if that gives nothing away. */
  ahead: { path: string; values: Texts } | null;
  round: number;
  vote: number;
  open: boolean;
}

/** How a walk-through takes part in a class: on the projector, or on a phone. */
export interface Room {
  /** Stands among the words, after the question. */
  node: HTMLElement;
  /** Whether it has used up this click, so that the step stays. */
  takes(way: "next" | "back"): boolean;
  /** The beat as this screen stages it. */
  adapt(step: Step, beat: Beat): Beat;
  /** The words of a beat are on show. */
  moved(box: QuestionBox | undefined): void;
  /** The reader has answered. */
  answered?(box: QuestionBox): void;
  /** A frame is drawn. `reached` holds a goal's values, once the reader has moved something. */
  follow(reached: number[] | null): void;
  close(): void;
}
