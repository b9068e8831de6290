// "I'm coming", "I'm here" and "I'm OK". Nothing is shown as answered until the hub has said so.

import { h } from './dom.js';
import { button, problem } from './parts.js';

/** @import {Hub} from './hub.js' */

/** By incident id: true while an answer is on its way, or else why the last one failed. */
const attempts = new Map();

/** @param {Hub} hub @param {string[]} ids @param {'ack' | 'arrived' | 'resolve'} action */
async function answer(hub, ids, action) {
  attempts.set(ids[0], true);
  hub.changed();
  try {
    await Promise.all(ids.map((id) => hub.answer(id, action)));
    await hub.refresh();
    attempts.delete(ids[0]);
  } catch (error) {
    attempts.set(ids[0], `Your answer may not have arrived: ${error.message}. Try again.`);
  }
  hub.changed();
}

/**
 * The buttons answer just the falls that were shown, never one that came a moment later.
 * @param {Hub} hub
 * @param {{id: string, state: string, arrived_at?: string}[]} falls unresolved, of one resident;
 *   at least one
 */
export function answers(hub, falls) {
  const ids = falls.map((fall) => fall.id);
  const attempt = attempts.get(ids[0]);
  return h(
    'div',
    { class: 'answers', 'data-key': 'answers', 'aria-busy': String(attempt === true) },
    falls.some((fall) => fall.state === 'open') &&
      button("I'm coming", () => answer(hub, ids, 'ack'), { class: 'primary' }),
    falls.every((fall) => fall.state !== 'open') &&
      falls.some((fall) => !fall.arrived_at) &&
      button("I'm here", () => answer(hub, ids, 'arrived'), { class: 'primary' }),
    button("I'm OK", () => answer(hub, ids, 'resolve')),
    attempt !== true && problem(attempt),
  );
}
