// "I'm coming", "I'm here" and "Close". Each keeps its place whatever has happened, and nothing is
// shown as answered until the hub has said so.

import { askToClose, closeOf, secondsToUndo, undo } from './closing.js';
import { h } from './dom.js';
import { button, problem } from './parts.js';
import { alarming, newsOf } from './urgency.js';

/** @import {Fall} from './types.js' */
/** @import {Hub} from './hub.js' */

/**
 * By resident: the last answer from this device, which is shown only while their falls stand as
 * they did then.
 * @type {Map<string, {standing: string, failure?: string}>}
 */
const attempts = new Map();

/** @param {Fall[]} falls */
const standingOf = (falls) => falls.map((it) => [newsOf(it), it.state, it.arrived_at]).join();

/** @param {Hub} hub @param {Fall[]} falls @param {'ack' | 'arrived'} action */
async function answer(hub, falls, action) {
  const [{ resident }] = falls;
  const attempt = { standing: standingOf(falls) };
  attempts.set(resident, attempt);
  hub.changed();
  try {
    await Promise.all(falls.map(({ id }) => hub.answer(id, action)));
    await hub.refresh();
    attempts.delete(resident);
    hub.dispatchEvent(new CustomEvent('answered', { detail: falls }));
  } catch (error) {
    attempt.failure = `Your answer may not have arrived: ${error.message}. Try again.`;
  }
  hub.changed();
}

/**
 * The buttons answer just the falls that were shown, never one that came a moment later.
 * @param {Hub} hub
 * @param {Fall[]} falls unresolved, of one resident; at least one
 */
export function answers(hub, falls) {
  const [{ resident }] = falls;
  const last = attempts.get(resident);
  const attempt = last?.standing === standingOf(falls) ? last : null;
  const close = closeOf(falls);
  const closing = Boolean(close) && close.stage !== 'stopped';
  const coming = !falls.some(alarming);
  const here = falls.every((fall) => fall.arrived_at);
  const step = (label, act, done, next) =>
    button(label, act, {
      class: done ? 'done' : next && 'primary',
      'aria-disabled': done && 'true',
      'aria-label': `${label}, ${hub.nameOf(resident)}`,
    });
  return h(
    'div',
    {
      class: 'answers steps',
      'data-key': 'answers',
      'aria-busy': String(Boolean(attempt && !attempt.failure) || close?.stage === 'sending'),
    },
    step("I'm coming", () => answer(hub, falls, 'ack'), coming, true),
    step("I'm here", () => answer(hub, falls, 'arrived'), here, coming),
    closing
      ? step('Undo', () => undo(hub, close), close.stage === 'sending', true)
      : step('Close', () => askToClose(hub, falls), false, here),
    closing && h('p', { role: 'timer' }, `Closing in ${secondsToUndo(close)} s.`),
    problem(attempt?.failure ?? close?.failure),
  );
}
