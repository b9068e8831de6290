// "I'm coming", "I'm here" and "Close". Each keeps its place whatever has happened, and nothing is
// shown as answered until the hub has said so.

import { get, path } from '../common/api.js';
import { h } from '../common/dom.js';
import { button, problem } from '../common/parts.js';
import { askToClose } from './close-forms.js';
import { closeOf, secondsToUndo, undo } from './closing.js';

/** @import {Resident} from '../common/types.js' */
/** @import {Hub} from '../hub/hub.js' */

/**
 * By resident: the last answer from this device, which is shown only while their situation
 * is as it was then.
 * @type {Map<string, {standing: string, failure?: string}>}
 */
const attempts = new Map();

/** @param {Resident} resident */
const standingOf = ({ situation }) => `${situation.stage} ${situation.news}`;

/** @param {Resident} resident */
function attemptOf(resident) {
  const last = attempts.get(resident.id);
  return last?.standing === standingOf(resident) ? last : null;
}

/** The closed falls that they have not got up from, and nobody came to. @param {Resident} resident */
async function unreachedFalls({ id }) {
  const falls = await get(path`incidents?type=fall&state=resolved&resident=${id}`);
  return falls.filter((fall) => fall.down && !fall.arrived_at);
}

/** @param {Hub} hub @param {Resident} resident @param {'ack' | 'arrived'} action */
async function answer(hub, resident, action) {
  const attempt = { standing: standingOf(resident) };
  attempts.set(resident.id, attempt);
  hub.changed();
  try {
    const falls = resident.falls.length > 0 ? resident.falls : await unreachedFalls(resident);
    await Promise.all(falls.map(({ id }) => hub.answer(id, action)));
    await hub.refresh();
    attempts.delete(resident.id);
  } catch (error) {
    attempt.failure = `Your answer may not have arrived: ${error.message}. Try again.`;
  }
  hub.changed();
}

/**
 * The buttons answer just the falls that were shown, never one that came a moment later.
 * @param {Hub} hub
 * @param {Resident} resident with at least one fall
 */
export function answers(hub, resident) {
  const { name, falls, situation } = resident;
  const attempt = attemptOf(resident);
  const close = closeOf(falls);
  const closing = Boolean(close) && close.stage !== 'stopped';
  const coming = !situation.alarm;
  const here = falls.every((fall) => fall.arrived_at);
  const step = (label, act, done, next) =>
    button(label, act, {
      class: done ? 'done' : next && 'primary',
      'aria-disabled': done && 'true',
      'aria-label': `${label}, ${name}`,
    });
  return h(
    'div',
    {
      class: 'answers steps',
      'data-key': 'answers',
      'aria-busy': String(Boolean(attempt && !attempt.failure) || close?.stage === 'sending'),
    },
    step("I'm coming", () => answer(hub, resident, 'ack'), coming, true),
    step("I'm here", () => answer(hub, resident, 'arrived'), here, coming),
    closing
      ? step('Undo', () => undo(hub, close), close.stage === 'sending', true)
      : step('Close', () => askToClose(hub, resident), false, here),
    closing && h('p', { role: 'timer' }, `Closing in ${secondsToUndo(close)} s.`),
    problem(attempt?.failure ?? close?.failure),
  );
}

/** The one step that is left when a fall was closed from afar. @param {Hub} hub @param {Resident} resident */
export const arrivalAfterClose = (hub, resident) =>
  h(
    'div',
    { class: 'answers', 'data-key': 'after-close' },
    button("I'm here", () => answer(hub, resident, 'arrived'), {
      class: 'primary',
      'aria-label': `I'm here, ${resident.name}`,
    }),
    problem(attemptOf(resident)?.failure),
  );
