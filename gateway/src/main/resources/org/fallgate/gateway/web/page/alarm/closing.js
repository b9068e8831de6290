// Closing an incident: a form, and then some seconds in which it can be undone. The hub is told
// only after those, so that nobody is sent an all-clear that is then taken back.

import { get, path, post } from '../common/api.js';
import { h } from '../common/dom.js';
import { OUTCOMES } from '../common/format.js';
import { badge, button } from '../common/parts.js';
import { stopwatch } from '../common/timing.js';
import { nounFor } from '../hub/falls.js';
import { banner } from '../widgets/banners.js';
import { openSheet, options } from '../widgets/sheet.js';

/** @import {Fall, Incident, Resident} from '../common/types.js' */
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
const MAX_NOTE_LENGTH = 2000;
const ENDINGS = { ...OUTCOMES, false: 'False alarm' };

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

/** @param {Report} report @param {Record<string, string>} outcomes */
const reportFields = ({ outcome, note }, outcomes) => [
  options('outcome', 'How did it end?', outcomes, outcome),
  h('label', {}, 'Note', h('textarea', { name: 'note', maxlength: MAX_NOTE_LENGTH }, note)),
];

/** @param {Hub} hub @param {Resident} resident with the falls to close @param {Report} report */
export function startClose(hub, resident, report) {
  closes.delete(closeOf(resident.falls));
  closes.add({ resident, report, stage: 'waiting', ageMs: stopwatch() });
  hub.changed();
}

/** @param {Hub} hub @param {Resident} resident with at least one fall */
export function askToClose(hub, resident) {
  const { falls, name } = resident;
  const noun = `${nounFor(falls)}${falls.length > 1 ? 's' : ''}`;
  const fields = [
    falls.some((fall) => !fall.arrived_at) &&
      h('p', {}, badge('warn', 'Nobody has said that they are there. Closing stops the calls.')),
    reportFields(closeOf(falls)?.report ?? {}, ENDINGS),
  ];
  openSheet(`Close the ${noun} of ${name}?`, fields, `Close the ${noun}`, (report) =>
    startClose(hub, resident, report),
  );
}

/** @param {Hub} hub @param {Incident} incident one that is closed @param {() => void} [saved] */
export function askForReport(hub, incident, saved) {
  const title = `Outcome for ${incident.resident_name}`;
  openSheet(title, reportFields(incident, OUTCOMES), 'Save', async (report) => {
    await post(path`incidents/${incident.id}/resolve`, { ...report, amend: true });
    saved?.();
    hub.dispatchEvent(new Event('news'));
  });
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

/** The first carer's outcome stands unless it is changed on purpose. @param {Hub} hub @param {Close} close */
function refusal(hub, close) {
  const { resident, report, failure, refusedId } = close;
  const typed = [ENDINGS[report.outcome], report.note].filter(Boolean).join('. ');
  const dismiss = () => {
    closes.delete(close);
    hub.changed();
  };
  const addNote = (first) =>
    askForReport(hub, { ...first, note: [first.note, typed].filter(Boolean).join('\n') }, dismiss);
  return banner(
    refusedId,
    'warn',
    'warn',
    `Your close for ${resident.name} was not saved:`,
    [failure, '. ', typed && `You had put: ${typed}`],
    [
      // The banner above says so if the hub has gone.
      typed && button('Add my note', () => get(path`incidents/${refusedId}`).then(addNote, () => null)),
      button('Dismiss', dismiss),
    ],
  );
}

/** @param {Hub} hub */
export const refusedCloses = (hub) =>
  [...closes].filter(({ stage }) => stage === 'refused').map((close) => refusal(hub, close));

/** A phone that goes back into a pocket closes at once. @param {Hub} hub */
export function finishCloses(hub) {
  const advanceAll = (leaving) => closes.forEach((close) => advance(hub, close, leaving));
  hub.watch(() => advanceAll(document.hidden));
  window.addEventListener('pagehide', () => advanceAll(true));
}
