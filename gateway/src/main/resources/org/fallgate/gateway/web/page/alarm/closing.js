// The seconds in which the close of an incident can be undone. The hub is told only after those,
// so that nobody is sent an all-clear that is then taken back.

import { stopwatch } from '../common/timing.js';

/** @import {Fall, Resident} from '../common/types.js' */
/** @import {Hub} from '../hub/hub.js' */
/** @typedef {{outcome?: string, note?: string}} Report */

/**
 * @typedef {object} Close
 * @property {Resident} resident as the carer saw them, with the falls to close
 * @property {Report} report kept after an undo or a failure, so that it need not be typed again
 * @property {'waiting' | 'sending' | 'stopped' | 'refused'} stage
 * @property {() => number} ageMs
 * @property {string} [failure]
 * @property {string} [refusedId] the incident that someone else closed first
 */

const UNDO_MS = 8000;

/** @type {Set<Close>} */
const closes = new Set();

/** @param {Fall[]} falls @returns {Close | undefined} */
export const closeOf = (falls) =>
  [...closes].findLast(
    ({ resident, stage }) =>
      stage !== 'refused' && resident.falls.some((a) => falls.some((b) => a.id === b.id)),
  );

/** @param {Close} close */
export const secondsToUndo = (close) => Math.max(0, Math.ceil((UNDO_MS - close.ageMs()) / 1000));

/** @param {Hub} hub @param {Close} close */
export function undo(hub, close) {
  close.stage = 'stopped';
  hub.changed();
}

/** @param {Hub} hub @param {Resident} resident with the falls to close @param {Report} report */
export function startClose(hub, resident, report) {
  closes.delete(closeOf(resident.falls));
  closes.add({ resident, report, stage: 'waiting', ageMs: stopwatch() });
  hub.changed();
}

/** @param {Hub} hub @param {Close} close */
async function send(hub, close) {
  close.stage = 'sending';
  const { outcome, note } = close.report;
  const ending = outcome === 'false' ? { verdict: 'false' } : { outcome };
  const body = { ...ending, note: note || undefined, amend: false };
  const resolve = ({ id }) =>
    hub.answer(id, 'resolve', body).catch((error) => Promise.reject(Object.assign(error, { id })));
  try {
    await Promise.all(close.resident.falls.map(resolve));
    await hub.refresh();
    closes.delete(close);
  } catch ({ status, message, id }) {
    Object.assign(
      close,
      status === 409
        ? { stage: 'refused', failure: message, refusedId: id }
        : { stage: 'stopped', failure: `It may not be closed: ${message}. Try again.` },
    );
  }
  hub.changed();
}

/** @param {Hub} hub @param {Close} close @param {boolean} leaving whether timers may now stop */
function advance(hub, close, leaving) {
  const { situation, falls = [] } = hub.resident(close.resident.id) ?? {};
  if (close.stage === 'stopped' && closeOf(falls) !== close) {
    closes.delete(close);
  } else if (close.stage !== 'waiting') {
    return;
  } else if (situation?.alarm && situation.news !== close.resident.situation.news) {
    close.stage = 'stopped';
    close.failure = 'It was not closed, because something new has happened.';
  } else if (leaving || close.ageMs() >= UNDO_MS) {
    send(hub, close);
  }
}

/** @param {Hub} hub @param {boolean} leaving a phone that goes back into a pocket closes at once */
export const advanceCloses = (hub, leaving) => closes.forEach((close) => advance(hub, close, leaving));

/** Those that someone else's close came before. */
export const refusedCloses = () => [...closes].filter(({ stage }) => stage === 'refused');

/** @param {Hub} hub @param {Close} close one that was refused */
export function dismiss(hub, close) {
  closes.delete(close);
  hub.changed();
}
