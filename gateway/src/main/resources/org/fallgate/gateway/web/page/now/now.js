// Now: is everyone all right, and if not, what do I do?

import { answers, arrivalAfterClose } from '../alarm/answers.js';
import { chosen } from '../common/address.js';
import { get } from '../common/api.js';
import { h, render } from '../common/dom.js';
import { duration, number, words } from '../common/format.js';
import { icon } from '../common/icons.js';
import { facts, hint, nameTag, panel, whereabouts } from '../common/parts.js';
import { adviceFor, sinceNewest } from '../hub/falls.js';
import { loader } from '../hub/loader.js';
import { alertRow, incidentLink, incidentRow } from '../widgets/feed.js';
import { unknownResident } from '../widgets/resident-choice.js';
import { summary } from '../widgets/summary.js';
import { steadyOrder } from '../widgets/taps.js';
import { checkButton, pauseButton } from './pause.js';

/** @import {Alert, Incident, Resident, Sensor, View} from '../common/types.js' */
/** @import {Hub} from '../hub/hub.js' */

const LATEST = 5;
const SENSORS = { network: 'Network', mqtt: 'MQTT', ble: 'Bluetooth' };

/** @param {Resident} resident @param {boolean} current whether the status describes the present */
function readings(resident, current) {
  const seconds = resident.seconds_since_data;
  const heard = resident.reporting;
  const age = seconds < 2 ? 'Just now' : `${duration(seconds)} ago`;
  const pairs = [
    ['Activity', heard && resident.states.activity ? words(resident.states.activity) : '–'],
    ['Link', heard ? SENSORS[resident.sensor] : 'Silent'],
    ['Battery', number(resident.battery_percent, 0, '%')],
    ['Last data', Number.isFinite(seconds) ? age : 'Never'],
  ];
  return facts(pairs.map(([name, value]) => [name, current ? value : '–']));
}

/** @param {Sensor} sensor */
function howItIs({ reporting, watching, worn, battery_percent: percent, battery_low: low }) {
  const idle = worn === false ? 'Not worn' : 'Faulty';
  const state = reporting ? (watching ? 'Worn' : idle) : 'Silent';
  return Number.isFinite(percent) ? `${state}, ${percent}\u00a0%${low ? ', low' : ''}` : state;
}

/** @param {Resident} resident @param {boolean} current */
const eachSensor = ({ sensors }, current) =>
  sensors.length > 1 && facts(sensors.map((sensor) => [`Sensor ${sensor.id}`, current ? howItIs(sensor) : '–']));

/** @param {Resident} resident @param {Hub} hub */
function card(resident, hub) {
  const { former, falls, name } = resident;
  const { stage, tone, headline } = resident.situation;
  const advice = adviceFor(resident);
  const [verb, link] = falls.at(-1)?.type === 'help' ? ['Called', 'See the call'] : ['Fell', 'See the fall'];
  return h(
    'li',
    { class: `card ${tone}`, 'data-key': resident.id },
    h('div', { class: 'spread' }, nameTag('h2', name), !former && pauseButton(hub, resident)),
    h('p', { class: 'state' }, icon(tone), headline),
    // Above the words that change, so that the buttons keep their place.
    falls.length > 0 && answers(hub, resident),
    stage === 'down_after_close' && arrivalAfterClose(hub, resident),
    advice && h('p', { class: 'advice' }, advice),
    falls.length === 0 && resident.care?.unwatched?.calling && checkButton(hub, resident),
    falls.length > 0 &&
      h(
        'p',
        { 'data-key': 'since' },
        `${verb} ${sinceNewest(resident)} ago. `,
        incidentLink(falls.at(-1).id, link),
      ),
    whereabouts(tone === 'alarm' || falls.length > 0 ? resident : { location: resident.location }),
    former
      ? hint("They are no longer in the hub's config, so no sensor is watching them.")
      : [readings(resident, hub.contact === 'live'), eachSensor(resident, hub.contact === 'live')],
  );
}

/** @param {Hub} hub @param {[Incident[], Alert[]]} newest */
function latest(hub, [incidents, alerts]) {
  const rows = [
    ...incidents.map((incident) => ({ time: incident.time, row: incidentRow(incident) })),
    ...alerts.map((alert) => ({ time: alert.time, row: alertRow(alert, hub.nameOf(alert.resident)) })),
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
  const order = steadyOrder();
  const only = chosen('resident');
  const newest = `limit=${LATEST}&resident=${encodeURIComponent(only)}`;
  const loaded = loader(hub, signal, () => newest, () =>
    Promise.all([get(`incidents?type=all&${newest}`), get(`alerts?${newest}`)]),
  );

  hub.watch(() => {
    const residents = order(hub.residents).filter(({ id }) => !only || id === only);
    const { data } = loaded.current();
    render(
      view,
      summary(hub.summary),
      unknownResident(hub),
      h(
        'ul',
        { class: 'cards', 'data-key': 'cards' },
        residents.map((resident) => card(resident, hub)),
      ),
      only && h('p', {}, h('a', { href: '#/ward' }, 'See everyone')),
      data && latest(hub, data),
    );
  }, signal);
  return view;
}
