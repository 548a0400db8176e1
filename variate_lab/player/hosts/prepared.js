/** Answering a player's requests from the films that `prepared.py` made ahead. */

import { numberIn } from "../base/typed_answer.js";
import { unpack } from "../base/wire.js";
import { repliesIn } from "./predicted.js";

/** @import { Entry, Reply, Request, Row, Texts } from "../base/types" */

const NEAREST = "This copy has only some settings, so it shows the nearest that it has.";
const EDITED = 1000; // how much more the control just moved counts than the others

/**
 * @param {string} text a package
 * @returns {Promise<Row>}
 */
export async function opened(text) {
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  // A plain loop is many times quicker here than `Uint8Array.from`.
  for (let i = 0; i < bytes.length; i++) bytes[i] = letters.charCodeAt(i);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return unpack(new Uint8Array(await new Response(stream).arrayBuffer()));
}

export class PreparedFilms {
  /** @type {Map<string, Promise<Row>>} */
  #packages = new Map();
  /** The picture on show, and which of its places. @type {{ entry: Entry, index: number } | null} */
  #current = null;

  /**
   * @param {Entry[]} entries
   * @param {(name: string) => Promise<string> | string} load gives a package's text
   */
  constructor(entries, load) {
    this.entries = entries;
    this.load = load;
  }

  /**
   * @param {Request} request
   * @returns {Promise<Omit<Reply, "page">>}
   */
  async answer({ id, path, values, edits, scene }) {
    const { at = "1", ...link } = values;
    const here = this.#current;
    const moves = here && Object.keys(edits).some((key) => isFree(here.entry, key));
    const { axes, ...changes } = edits;
    const wanted = "example" in changes && !moves ? changes : { ...link, ...changes };
    const { entry, misses } = moves ? { ...here, misses: 0 } : this.#likest(path, wanted, edits);
    const first = (await this.#package(entry.name)).reply(0);
    const refused = refusal(first.controls, edits);
    const asked = refused ? link : wanted;
    const index =
      moves && refused ? here.index : nearest(entry, asked, edits, moves ? here.index : 0);
    // The other positions are fetched once the picture is there, before a slider needs them.
    const more = () => this.#package(`${entry.name}-more`);
    if (entry.places.length > 1) setTimeout(() => more().catch(() => {}), 1000);
    const reply = index ? (await more()).reply(index - 1) : first;
    const spec = scene === reply.scene ? null : (await this.#package(`scene-${reply.scene}`)).spec;
    this.#current = { entry, index };
    const local = entry.local.filter((key) => Number.isFinite(numberIn(asked[key] ?? "")));
    const { controls, film } = /** @type {Reply} */ (reply);
    const reached = "example" in edits ? 1 : Number(at);
    return {
      ...reply,
      controls: controls.map((each) => ({ ...each, stops: stopsOf(entry, index, each.key) })),
      id,
      spec,
      source: first.source,
      program: first.program,
      at: Array.from(film.positions).findLast((position) => position <= reached) ?? 1,
      values: {
        ...reply.values,
        ...Object.fromEntries(local.map((key) => [key, String(numberIn(asked[key]))])),
      },
      notices: misses ? [NEAREST] : [],
      refused,
      held: refused ? { [refused.key]: edits[refused.key] } : {},
    };
  }

  /**
   * @param {string} name
   * @returns {Promise<Row>}
   */
  #package(name) {
    const known = this.#packages.get(name) ?? this.#open(name);
    this.#packages.set(name, known);
    known.catch(() => this.#packages.delete(name)); // so that a later request tries again
    return known;
  }

  /**
   * A package, with the columns that it borrows from others.
   * @param {string} name
   */
  async #open(name) {
    const held = await opened(await this.load(name));
    const borrow = async (/** @type {Row} */ column) => {
      const [lender, index] = column.from;
      column.octets = (await this.#package(lender)).columns[index].octets;
    };
    await Promise.all((held.columns ?? []).filter((/** @type {Row} */ c) => c.from).map(borrow));
    return { ...held, reply: repliesIn(held) };
  }

  /**
   * The picture that differs least from a link, and in how many of the link's settings.
   * @param {string | null} path
   * @param {Texts} link
   * @param {Texts} edits those of them that must hold
   */
  #likest(path, link, edits) {
    const own = this.entries.filter((entry) => entry.path === path);
    const scored = (own.length ? own : this.entries).map((entry) => {
      const differing = Object.keys(link).filter(
        (key) =>
          key in entry.values && entry.values[key] !== link[key] && entry.link[key] !== link[key],
      );
      const misses = differing.filter((key) => !isFree(entry, key));
      const unasked = Object.keys(entry.link).filter((key) => !(key in link)).length;
      const unread = Object.keys(link).filter((key) => !(key in entry.values)).length;
      const wrong =
        misses.length + 100 * misses.filter((key) => key === "example" || key in edits).length;
      const score = 1000 * wrong + 10 * (unasked + unread) + differing.length;
      return { entry, misses: misses.length, score };
    });
    return scored.reduce((best, each) => (each.score < best.score ? each : best));
  }
}

/** @type {(entry: Entry, key: string) => boolean} whether a picture can take other values of it */
const isFree = ({ places, local }, key) => key in places[0] || local.includes(key);

/**
 * The places that differ from one in these controls alone, so that moving them moves no other.
 * If there is none, as after a new seed, any place will do.
 * @param {Entry} entry
 * @param {number} from
 * @param {string[]} keys
 */
function reachedBy({ places }, from, keys) {
  const others = Object.entries(places[from]).filter(([key]) => !keys.includes(key));
  const reached = places.filter((place) => others.every(([key, value]) => place[key] === value));
  return reached.length > 1 ? reached : places;
}

/**
 * The positions to which a slider can go from a place, in order.
 * @param {Entry} entry
 * @param {number} from
 * @param {string} key
 */
function stopsOf(entry, from, key) {
  const stops = reachedBy(entry, from, [key]).map((place) => place[key]);
  return [...new Set(stops.filter((stop) => typeof stop === "number"))].sort((a, b) => a - b);
}

/**
 * The place nearest to some settings. A new seed is just the next that was prepared.
 * @param {Entry} entry
 * @param {Texts} wanted
 * @param {Texts} edits
 * @param {number} from the place on show
 */
function nearest(entry, wanted, edits, from) {
  const { places } = entry;
  const reached = reachedBy(entry, from, Object.keys(edits));
  const seeds = [...new Set(places.map((place) => place.seed))];
  const unknown = "seed" in edits && !seeds.includes(edits.seed);
  const next = unknown
    ? { seed: seeds[(seeds.indexOf(places[from].seed) + 1) % seeds.length] }
    : {};
  /** @type {Row} */
  const aims = { ...places[from], ...wanted, ...next };
  const distances = places.map((place) =>
    Object.entries(place).reduce(
      (sum, [key, value]) => {
        const aim = numberIn(String(aims[key]));
        const number = Number.isNaN(aim) ? Number(places[from][key]) : aim;
        const gap =
          typeof value === "number" ? Math.abs(value - number) : Number(value !== aims[key]);
        return sum + gap * (key in edits ? EDITED : 1);
      },
      reached.includes(place) ? 0 : Infinity,
    ),
  );
  const least = Math.min(...distances);
  return distances[from] === least ? from : distances.indexOf(least);
}

/**
 * @param {Reply["controls"]} controls
 * @param {Texts} edits
 * @returns {Reply["refused"]}
 */
function refusal(controls, edits) {
  const outside = controls.find(({ kind, key, low, high }) => {
    const wanted = kind === "slider" && key in edits ? numberIn(edits[key]) : low;
    return kind === "slider" && !(wanted >= low && wanted <= high);
  });
  const message = `This copy holds values from ${outside?.low} to ${outside?.high}.`;
  return outside ? { key: outside.key, message, mend: null } : null;
}
