// A resident's unresolved falls and calls for help: their order, their name and their clocks.

import { count, duration } from '../common/format.js';

/** @import {Fall, Resident} from '../common/types.js' */

/** Not the age, which is rounded. @param {Resident} resident */
const waitingSinceMs = ({ falls: [first] }) => (first ? Date.parse(first.time) : 0);

/** @param {Resident} a @param {Resident} b */
export const byUrgency = (a, b) =>
  b.situation.alarm - a.situation.alarm ||
  a.situation.rank - b.situation.rank ||
  waitingSinceMs(a) - waitingSinceMs(b);

/** @param {Fall[]} falls */
export function nounFor(falls) {
  const calls = falls.filter(({ type }) => type === 'help').length;
  if (calls === 0) {
    return 'fall';
  }
  return calls === falls.length ? 'call' : 'alarm';
}

/** @param {Resident} resident with at least one */
export const sinceNewest = ({ falls }) => duration(falls.at(-1).elapsed_seconds);

/** The hub's advice, and the counts that run on between two of its answers. @param {Resident} resident */
export function adviceFor({ situation, falls }) {
  const left = falls.map((fall) => fall.asking_seconds).filter((seconds) => seconds > 0);
  return [
    situation.advice,
    situation.stage === 'asking' && `People are called in ${duration(Math.min(...left))}.`,
    falls.length > 1 &&
      `${count(falls.length, nounFor(falls))} open; the first was ${duration(falls[0].elapsed_seconds)} ago.`,
  ]
    .filter(Boolean)
    .join(' ');
}
