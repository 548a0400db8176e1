// A live class. `docs/classes.md` describes the messages.

import type { Beat, Question, Step, Texts } from "../base/types";
import type { QuestionBox } from "../walk/question.js";

/** An option's place or, in a round and on its way there, its id. Or a number, a sketch's heights or a goal's values. */
export type Answer = number | number[];
/** Answers, each with how many gave it. */
export type Tally = [Answer, number][];

/** An option of a question. Its id stays when she moves or rewords it. */
export interface Choice {
  id: number;
  label: string;
  /** She has removed it. Such options come last. */
  gone?: boolean;
}

/** A step and what it asks, as a class's record knows it. */
export interface Asked {
  /** Names its place in the lecture, whatever its words. */
  about: string;
  lesson: string;
  title: string;
  /** What it asks, as one line of text. */
  words: string;
  question: Question | null;
  options: Choice[];
  /** These tell it from other steps: its words up to the question, its link, and its kind of sample. */
  text?: string;
  picture?: string;
  sample?: string;
  /** She has removed it. Such steps come last. */
  gone?: boolean;
}

/** One asking of a question, or one sample from the room. */
export interface Round extends Asked {
  id: number;
  /** Which asking, from 1. */
  vote: number;
  /** How far it has gone: being asked, the room on show, or the answer given. */
  stage: "asked" | "shown" | "settled";
  /** By device, in order of arrival. */
  answers: Record<string, Answer>;
  /** For a sketch, hands are counted by shape. */
  hands: [number, number][];
  /** The server was away when it closed. */
  cutOff?: boolean;
  /** The devices whose answers came after it had closed. */
  late?: string[];
}

/** One class, or the shows of hands of one presentation. `store.classes` keeps it by its id. */
export interface ClassRecord {
  id: string;
  /** In milliseconds since 1970. */
  began: number;
  changed: number;
  /** Empty for shows of hands, which were counted either while `presenting` or not. */
  code: string;
  presenting?: boolean;
  rounds: Round[];
  /** The id of the last round. */
  opened: number;
  /** The last three are emptied when it ends. */
  key: string;
  order: Order | null;
  /** Each page's steps, as she last presented them. */
  outlines: Record<string, Asked[]>;
}

/** Where the lecturer is. `deck` is a lesson's path, or a lecture's Markdown. */
export interface Order {
  deck: string;
  step: number;
  beat: number;
  round: number;
  vote: number;
  /** The round of the question's first vote, and its options' ids. */
  first: number;
  options: number[];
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
  first: number;
  options: number[];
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
