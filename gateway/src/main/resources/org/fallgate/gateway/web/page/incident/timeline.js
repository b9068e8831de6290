// What followed an incident: who was told and when, and who answered.

import { h } from '../common/dom.js';
import { moment, second, title, words } from '../common/format.js';
import { badge, hint, panel } from '../common/parts.js';

/** @import {Entry, Incident} from '../common/types.js' */

const BY = {
  admin: 'with the admin token',
  carer: 'by a carer',
  link: 'from a notification',
  mqtt: 'over MQTT',
  ntfy: 'from a notification',
  sensor: 'from the resident’s device',
  button: 'with a button',
  wearable: 'with the wearable',
  rule: 'by a rule',
  hub: 'by the hub itself',
};

const REOPENED = {
  not_arrived: 'nobody arrived',
  long_lie: 'still down',
  help: 'a call for help',
  verdict: 'marked real',
};

const HALF_A_DAY_MS = 12 * 3600 * 1000;

/** @param {Entry} entry */
const byWhom = ({ carer, by }) => (carer ? `by ${carer}` : BY[by]);

/** @param {Incident} incident one that is closed */
export function closedBy({ timeline }) {
  const close = timeline.findLast(({ event }) => event === 'resolved');
  return close && `Closed ${byWhom(close)}, ${moment(close.time)}.`;
}

/** @param {Entry} entry @param {string} id of the incident, which is that of the alert that opened it */
function describe(entry, id) {
  const { event, channel, type, reminder, reason, verdict, outcome, note } = entry;
  const who = byWhom(entry);
  const report = (outcome ? `. ${words(outcome)}` : '') + (note ? `. ${note}` : '');
  const about = type && `“${title(type)}”`;
  switch (event) {
    case 'delivered':
      return badge('ok', reminder ? 'Reminded ' : 'Told ', h('strong', {}, channel), `: ${about}`);
    case 'delivery_delayed':
      return badge('warn', 'Could not yet tell ', h('strong', {}, channel), ` ${about}: ${reason}`);
    case 'delivery_failed':
      return badge('alarm', 'Gave up telling ', h('strong', {}, channel), ` ${about}: ${reason}`);
    case 'acknowledged':
      return `“I’m coming”, ${who}`;
    case 'arrived':
      return `“I’m here”, ${who}`;
    case 'cancelled':
      return `The resident’s “I’m OK”, ${who}`;
    case 'help':
      return h('strong', {}, `Call for help, ${who}`);
    case 'reopened':
      return h('strong', {}, `Opened again: ${REOPENED[reason]}`);
    case 'noted':
      return `Noted ${who}${report}`;
    case 'resolved':
      return `Closed ${who}${report}`;
    case 'verdict':
      return `Marked ${verdict === 'test' ? 'as a test' : verdict} ${who}`;
    case 'fall':
      return h('strong', {}, entry.alert?.id === id ? 'Fall' : 'A later fall');
    case 'signal_lost':
      return 'No signal from the sensor';
    case 'signal_restored':
      return 'The sensor’s signal is back';
    default:
      return h('strong', {}, title(event));
  }
}

/** @param {Incident} incident */
export function timelinePanel({ id, time, timeline }) {
  const when = (entry) => (new Date(entry.time) - new Date(time) < HALF_A_DAY_MS ? second : moment);
  const line = (entry) =>
    h(
      'li',
      {},
      h('time', { datetime: entry.time }, when(entry)(entry.time)),
      h('span', {}, describe(entry, id)),
    );
  return panel(
    'Who was told',
    h('ol', { class: 'feed' }, timeline.map(line)),
    !timeline.some(({ event }) => event === 'delivered') && hint('No channel has been told.'),
  );
}
