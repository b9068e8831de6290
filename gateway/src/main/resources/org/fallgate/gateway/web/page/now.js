// Now: is everyone all right, and if not, what do I do?

import { answers } from './answers.js';
import { get } from './api.js';
import { assessHome, assessResident, onlyHelp, reporting, sinceFall } from './assess.js';
import { h, render } from './dom.js';
import { alertRow, incidentLink, incidentRow } from './feed.js';
import { duration, number, words } from './format.js';
import { icon } from './icons.js';
import { facts, heading, hint, panel } from './parts.js';
import { repeat } from './timing.js';

/** @import {Incident, Resident, View} from './types.js' */
/** @import {Hub} from './hub.js' */

const LATEST = 5;
const RELOAD_MS = 30_000;
const SENSORS = { network: 'Network', mqtt: 'MQTT', ble: 'Bluetooth' };

/** These are shown as the incident that they belong to. */
const PART_OF_INCIDENT = [
  'pre_impact',
  'fall',
  'near_fall',
  'long_lie',
  'recovered',
  'help',
  'cancelled',
  'acknowledged',
  'not_arrived',
  'arrived',
];

/** @param {Resident} resident @param {boolean} current whether the status describes the present */
function readings(resident, current) {
  const seconds = resident.seconds_since_data;
  const heard = reporting(resident);
  const age = seconds < 2 ? 'Just now' : `${duration(seconds)} ago`;
  const pairs = [
    ['Activity', heard && resident.states.activity ? words(resident.states.activity) : '–'],
    ['Link', heard ? SENSORS[resident.sensor] : 'Silent'],
    ['Battery', number(resident.battery_percent, 0, '%')],
    ['Last data', Number.isFinite(seconds) ? age : 'Never'],
  ];
  return facts(pairs.map(([name, value]) => [name, current ? value : '–']));
}

/** @param {Resident} resident @param {Hub} hub */
function card(resident, hub) {
  const { tone, state, advice } = assessResident(resident, hub);
  const falls = hub.fallsOf(resident);
  const [verb, link] = onlyHelp(falls) ? ['Called', 'See the call'] : ['Fell', 'See the fall'];
  return h(
    'li',
    { class: `card ${tone}`, 'data-key': resident.id },
    h('h2', {}, resident.name),
    h('p', { class: 'state' }, icon(tone), state),
    advice && h('p', { class: 'advice' }, advice),
    falls.length > 0 &&
      h(
        'div',
        { class: 'fallen' },
        h('p', {}, `${verb} ${sinceFall(falls)} ago. `, incidentLink(falls.at(-1).id, link)),
        answers(hub, falls),
      ),
    readings(resident, hub.contact === 'live'),
  );
}

/** Whoever has fallen comes first, or a phone would not show them. @param {Hub} hub */
function inOrder(hub) {
  const fallen = (resident) => Number(assessResident(resident, hub).tone === 'alarm');
  return [...(hub.status?.residents ?? [])].sort((a, b) => fallen(b) - fallen(a));
}

/** @param {Hub} hub */
function summary(hub) {
  const { tone, state, advice } = assessHome(hub);
  return h(
    'div',
    { class: `summary ${tone}` },
    icon(tone),
    h('div', { role: 'status' }, heading(state), advice && h('p', {}, advice)),
  );
}

/** @param {Hub} hub @param {Incident[]} incidents */
function latest(hub, incidents) {
  const rows = [
    ...incidents.map((incident) => ({ time: incident.time, row: incidentRow(incident) })),
    ...hub.alerts
      .filter((alert) => !PART_OF_INCIDENT.includes(alert.type))
      .map((alert) => ({ time: alert.time, row: alertRow(alert, hub.nameOf(alert.resident)) })),
  ]
    .sort((a, b) => new Date(b.time) - new Date(a.time))
    .slice(0, LATEST)
    .map(({ row }) => row);
  return panel(
    'Latest',
    rows.length > 0 ? h('ul', { class: 'feed' }, rows) : hint('Nothing recorded.'),
  );
}

/** @type {View} */
export function nowView(hub, signal) {
  const view = h('div', { class: 'now' });

  /** @type {?Incident[]} */
  let incidents = null;

  function draw() {
    render(
      view,
      summary(hub),
      h(
        'ul',
        { class: 'cards' },
        inOrder(hub).map((resident) => card(resident, hub)),
      ),
      incidents && latest(hub, incidents),
    );
  }

  async function load() {
    incidents = await get(`incidents?type=all&limit=${LATEST}`).catch(() => incidents);
    draw();
  }

  hub.watch(draw, signal);
  hub.addEventListener('incident', load, { signal });
  repeat(load, RELOAD_MS, signal);
  return view;
}
