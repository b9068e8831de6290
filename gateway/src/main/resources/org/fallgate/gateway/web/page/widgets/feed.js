// Incidents and alerts as the lines of a list.

import { h } from '../common/dom.js';
import { moment, ONLY_SENSOR, OUTCOMES, title } from '../common/format.js';
import { badge } from '../common/parts.js';

/** @import {Alert, Incident} from '../common/types.js' */

/** @param {string} id @param {string} text */
export const incidentLink = (id, text) => h('a', { href: `#/incident/${id}` }, text);

/** How an incident stands. @param {Incident} incident */
export function standing({ type, state, verdict, outcome, arrived_at: arrived }) {
  if (verdict === 'false') {
    return badge('note', 'False alarm');
  }
  if (verdict === 'test' && state === 'resolved') {
    return badge('note', 'Test');
  }
  if (type === 'near_fall') {
    return badge('note', 'Recorded');
  }
  if (state === 'resolved') {
    return outcome ? badge(outcome === 'unhurt' ? 'ok' : 'warn', `Closed: ${OUTCOMES[outcome]}`) : badge('ok', 'Closed');
  }
  if (state === 'open') {
    return badge('alarm', 'Unanswered');
  }
  return arrived ? badge('attended', 'Someone is there') : badge('alarm', 'Help is coming');
}

function row({ id, time }, what, note) {
  return h('li', { 'data-key': id }, h('time', { datetime: time }, moment(time)), what, note);
}

/** @param {Incident} incident */
export function incidentRow(incident) {
  const link = incidentLink(incident.id, `${title(incident.type)}: ${incident.resident_name}`);
  return row(incident, link, standing(incident));
}

/** @param {Alert} alert @param {string} name */
export function alertRow(alert, name) {
  const sensor = alert.sensor && alert.sensor !== ONLY_SENSOR && `, sensor ${alert.sensor}`;
  const what = h('span', {}, `${title(alert.type)}: ${alert.resident_name ?? name}`, sensor, alert.repeats && ` (${alert.repeats + 1} times)`);
  return row(alert, what, alert.detail && h('span', { class: 'hint' }, alert.detail));
}
