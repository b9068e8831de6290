// Installer: is it working, and does it fit this resident? Nothing here changes a rule.

import { chosen, linkTo } from '../common/address.js';
import { get, path } from '../common/api.js';
import { h, render } from '../common/dom.js';
import { moment, number } from '../common/format.js';
import { badge, button, choice, heading, hint, panel, problem, table } from '../common/parts.js';
import { signOut } from '../common/sign-in.js';
import { repeat } from '../common/timing.js';
import { headingFor, residentChoice, unknownResident } from '../widgets/resident-choice.js';
import { channelsPanel } from './channels.js';
import { sensorFacts } from './sensor.js';
import { signalsPanel } from './signals.js';
import { walkTestPanel } from './walk-test.js';

/** @import {Inspection, Resident, Status, View} from '../common/types.js' */

/** Each answer covers one second, so no blow slips between two. */
const POLL_MS = 600;

const STAGES = {
  decode: 'Decoding',
  queue: 'Waiting in the queue',
  condition: 'Conditioning',
  rules: 'Rules',
  model: 'Model',
  emit: 'Emitting',
  alert: 'Packet to alert, in all',
};

/** @param {Status} status */
function ruleError({ hub: { rule_error: error } }) {
  return (
    error &&
    panel(
      'Last rule error',
      h('p', {}, badge('warn', moment(error.time))),
      h('pre', {}, error.message),
    )
  );
}

/** @param {Status} status */
function latency(status) {
  const row = ([stage, { count, p50_ms: p50, p99_ms: p99, max_ms: max }]) => [
    STAGES[stage] ?? stage,
    ...[p50, p99, max].map((ms) => number(count > 0 ? ms : null, 2)),
    number(count, 0),
  ];
  return panel(
    'Latency',
    table(
      'Latency by stage',
      ['Stage', 'p50, ms', 'p99, ms', 'Max, ms', 'Count'],
      Object.entries(status.latency).map(row),
    ),
    hint('For all residents, over the last few minutes.'),
  );
}

/** @param {Inspection} inspection */
function parameters({ setup, parameters: all }) {
  const row = ({ name, value, usual, min, max, unit, description }) => [
    h('code', {}, name),
    [h('strong', {}, `${value} ${unit}`), value !== usual && ` (usually ${usual})`],
    `${min} to ${max}`,
    h('span', { class: 'prose' }, description),
  ];
  return panel(
    'Parameters',
    hint(`Preset ${setup.preset}, worn at the ${setup.placement}. Change them in the config file.`),
    table('Parameters', ['Name', 'Value', 'Range', 'Meaning'], all.map(row)),
  );
}

/** @param {Inspection} inspection @param {Status} status */
function rules(inspection, status) {
  const row = ({ name, file, line, description, matches, problem: fault }) => [
    h('code', {}, name),
    number(matches, 0),
    `${file}:${line}`,
    h('span', { class: 'prose' }, fault ? badge('warn', fault) : description),
  ];
  return panel(
    'Rules',
    h(
      'p',
      { class: 'row' },
      h('span', {}, 'Version ', h('code', {}, inspection.rules_version)),
      status.hub.compiling && badge('note', 'Compiling an edit'),
      !status.hub.rule_error && badge('ok', 'No rule error'),
      inspection.reload_waiting && badge('note', 'An edit waits until the resident is calm'),
    ),
    table('Loaded rules', ['Name', 'Matches', 'Place', 'Does'], inspection.rules.map(row)),
  );
}

const notForCarers = () =>
  h(
    'div',
    { class: 'panel' },
    heading('Installer'),
    h('p', {}, 'This view needs the admin token, and you are signed in as a carer.'),
    hint('It shows raw signals and rules, and sends tests that are as loud as a fall.'),
    h('p', {}, button('Sign in with another token', signOut)),
  );

/** @type {View} */
function forAdmins(hub, signal) {
  // The first resident stands in without entering the address, which other screens would follow.
  const shownId = () => chosen('resident') || (hub.status?.residents[0]?.id ?? '');
  const shown = () => hub.status?.residents.find(({ id }) => id === shownId());
  const [top, bottom] = [h('div', { class: 'stack' }), h('div', { class: 'stack' })];
  const signals = signalsPanel(signal);
  let loaded = null;
  let failure = null;
  let picked = '';

  /** @param {Resident} resident */
  const sensorOf = ({ sensors, lead_sensor: lead }) =>
    sensors.find(({ id }) => id === picked) ?? sensors.find(({ id }) => id === lead);

  /** @param {Resident} resident */
  const keyOf = (resident) => `${resident.id}/${sensorOf(resident).id}`;

  /** @param {Resident} resident */
  const sensorChoice = (resident) =>
    resident.sensors.length > 1 &&
    choice('Sensor', resident.sensors.map(({ id }) => ({ id, name: id })), sensorOf(resident).id, (id) => {
      picked = id;
      draw();
    });

  function draw() {
    const residents = hub.status?.residents;
    const resident = shown();
    const current = resident && !['lost', 'refused'].includes(hub.contact);
    const inspection = current && loaded?.key === keyOf(resident) && loaded.inspection;
    render(
      top,
      h(
        'div',
        { class: 'spread' },
        headingFor('Installer', shownId(), residents),
        residentChoice(hub, shownId(), residents),
      ),
      unknownResident(hub),
      problem(failure?.id === resident?.id && failure?.text),
      current && [ruleError(hub.status), sensorChoice(resident), sensorFacts(sensorOf(resident))],
    );
    signals.element.hidden = !inspection;
    render(
      bottom,
      current && h('div', { class: 'columns even' }, latency(hub.status), channelsPanel(hub)),
      current && h('p', {}, h('a', { href: linkTo('resident', { resident: resident.id }) }, 'Preview the resident’s screen')),
      inspection && [parameters(inspection), rules(inspection, hub.status)],
    );
  }

  async function load() {
    const resident = shown();
    if (!resident || document.hidden) {
      return;
    }
    try {
      const { id, reporting } = sensorOf(resident);
      loaded = { key: keyOf(resident), inspection: await get(path`residents/${resident.id}/rules?sensor=${id}`) };
      failure = null;
      if (!signal.aborted) {
        signals.add(loaded.key, loaded.inspection, reporting && hub.contact !== 'stalled');
      }
    } catch (error) {
      failure = { id: resident.id, text: `The signals could not be read: ${error.message}.` };
    }
  }

  hub.watch(draw, signal);
  repeat(load, POLL_MS, signal);
  return h('div', { class: 'stack' }, top, walkTestPanel(hub, shownId, signal), signals.element, bottom);
}

/** Follows the token's role, which an edit of the config can change. @type {View} */
export function installerView(hub, signal) {
  const place = h('div');
  let role = null;
  let ending = new AbortController();
  signal.addEventListener('abort', () => ending.abort());
  hub.watch(() => {
    if (role !== hub.session.role) {
      role = hub.session.role;
      ending.abort();
      ending = new AbortController();
      place.replaceChildren(role === 'admin' ? forAdmins(hub, ending.signal) : notForCarers());
    }
  }, signal);
  return place;
}
