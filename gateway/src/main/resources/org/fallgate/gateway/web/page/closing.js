// Closing an incident: a form, and then some seconds in which it can be undone. The hub is told
// only after those, so that nobody is sent an all-clear that is then taken back.

import { path, post } from './api.js';
import { h } from './dom.js';
import { OUTCOMES } from './format.js';
import { badge } from './parts.js';
import { openSheet, options } from './sheet.js';
import { stopwatch } from './timing.js';
import { alarming, newsOf, nounFor } from './urgency.js';

/** @import {Fall, Incident} from './types.js' */
/** @import {Hub} from './hub.js' */
/** @typedef {{outcome?: string, note?: string}} Report */

/**
 * @typedef {object} Close
 * @property {Fall[]} falls as the carer saw them
 * @property {Report} report kept after an undo or a failure, so that it need not be typed again
 * @property {'waiting' | 'sending' | 'stopped'} stage
 * @property {() => number} ageMs
 * @property {string} [failure]
 */

const UNDO_MS = 8000;
const MAX_NOTE_LENGTH = 2000;

/** @type {Set<Close>} */
const closes = new Set();

/** @param {Fall[]} falls @returns {Close | undefined} */
export const closeOf = (falls) =>
  [...closes].findLast((close) => close.falls.some((a) => falls.some((b) => a.id === b.id)));

/** @param {Close} close */
export const secondsToUndo = (close) => Math.max(0, Math.ceil((UNDO_MS - close.ageMs()) / 1000));

/** @param {Hub} hub @param {Close} close */
export function undo(hub, close) {
  close.stage = 'stopped';
  hub.changed();
}

/** @param {Report} report @param {Record<string, string>} outcomes */
const reportFields = ({ outcome, note }, outcomes) => [
  options('outcome', 'How did it end?', outcomes, outcome),
  h('label', {}, 'Note', h('textarea', { name: 'note', maxlength: MAX_NOTE_LENGTH }, note)),
];

/** @param {Hub} hub @param {Fall[]} falls unresolved, of one resident */
export function askToClose(hub, falls) {
  const noun = `${nounFor(falls)}${falls.length > 1 ? 's' : ''}`;
  const fields = [
    falls.some((fall) => !fall.arrived_at) &&
      h('p', {}, badge('warn', 'Nobody has said that they are there. Closing stops the calls.')),
    reportFields(closeOf(falls)?.report ?? {}, { ...OUTCOMES, false: 'False alarm' }),
  ];
  const title = `Close the ${noun} of ${hub.nameOf(falls[0].resident)}?`;
  openSheet(title, fields, `Close the ${noun}`, (report) => {
    closes.delete(closeOf(falls));
    closes.add({ falls, report, stage: 'waiting', ageMs: stopwatch() });
    hub.changed();
  });
}

/** @param {Hub} hub @param {Incident} incident one that is closed */
export function askForReport(hub, incident) {
  const title = `Outcome for ${incident.resident_name}`;
  openSheet(title, reportFields(incident, OUTCOMES), 'Save', async (report) => {
    await post(path`incidents/${incident.id}/resolve`, report);
    hub.dispatchEvent(new Event('news'));
  });
}

/** @param {Hub} hub @param {Close} close */
async function send(hub, close) {
  close.stage = 'sending';
  const { outcome, note } = close.report;
  const steps = ({ id }) =>
    outcome === 'false'
      ? [hub.answer(id, 'verdict', { verdict: 'false' }), hub.answer(id, 'resolve', { note })]
      : [hub.answer(id, 'resolve', { outcome, note })];
  try {
    await Promise.all(close.falls.flatMap(steps));
    await hub.refresh();
    closes.delete(close);
  } catch (error) {
    close.stage = 'stopped';
    close.failure = `It may not be closed: ${error.message}. Try again.`;
  }
  hub.changed();
}

/** @param {Hub} hub @param {Close} close @param {boolean} leaving whether timers may now stop */
function advance(hub, close, leaving) {
  const seen = close.falls.map(newsOf);
  const now = hub.falls.filter(({ id }) => close.falls.some((fall) => fall.id === id));
  if (close.stage === 'stopped' && now.length === 0) {
    closes.delete(close);
  } else if (close.stage !== 'waiting') {
    return;
  } else if (now.some((fall) => alarming(fall) && !seen.includes(newsOf(fall)))) {
    close.stage = 'stopped';
    close.failure = 'It was not closed, because something new has happened.';
  } else if (leaving || close.ageMs() >= UNDO_MS) {
    send(hub, close);
  }
}

/** A phone that goes back into a pocket closes at once. @param {Hub} hub */
export function finishCloses(hub) {
  const advanceAll = (leaving) => closes.forEach((close) => advance(hub, close, leaving));
  hub.watch(() => advanceAll(document.hidden));
  window.addEventListener('pagehide', () => advanceAll(true));
}
