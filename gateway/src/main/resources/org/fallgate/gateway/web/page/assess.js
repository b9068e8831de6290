// Decides what the page says of each resident and of the whole home. "All right" is the last
// case of each list, reached only when nothing speaks against it.

import { count, listed, moment } from './format.js';
import { assessFalls, byUrgency } from './urgency.js';

/** @import {Assessment, Resident} from './types.js' */
/** @import {Hub} from './hub.js' */

const TONES = ['alarm', 'warn', 'unknown', 'ok'];
const UNSEEN = 'A fall would not be noticed.';

/** The rules wait longer before they call anyone; the page only has to stop reassuring. */
const QUIET_SECONDS = 5;

/** The default of battery_low_percent; the status holds only what the config overrides. */
const LOW_PERCENT = 20;

/** @returns {Assessment} */
const say = (tone, state, advice = '') => ({ tone, state, advice });

/** Whether the sensor's last word is recent enough to describe the present. @param {Resident} resident */
export function reporting(resident) {
  const packetSeconds = resident.packet_rate_hz > 0 ? 1 / resident.packet_rate_hz : 0;
  const patience = Math.max(QUIET_SECONDS, Math.min(30, 2 * packetSeconds));
  return resident.states.signal !== 'lost' && (resident.seconds_since_data ?? Infinity) < patience;
}

/** Why a fall might not be noticed, unless a pause explains it. @param {Resident} resident */
export function unwatched(resident) {
  if (resident.pause) {
    return null;
  }
  if (!reporting(resident)) {
    return 'silent';
  }
  if (resident.states.worn === 'no') {
    return 'unworn';
  }
  return resident.faults.length > 0 ? 'faulty' : null;
}

/** @param {Resident} resident @param {Hub} hub @returns {Assessment} */
export function assessResident(resident, hub) {
  const falls = hub.fallsOf(resident);
  if (falls.length > 0) {
    return assessFalls(falls);
  }
  if (hub.contact !== 'live') {
    return say('unknown', 'Not known');
  }
  if (resident.states.fall === 'down') {
    return say(
      'alarm',
      'Still down',
      'The fall was closed, but the sensor has not seen them get up.',
    );
  }
  const broken = resident.inputs.find((input) => input.problem);
  if (resident.pause && !broken) {
    const { reason, until } = resident.pause;
    const blind = !reporting(resident) || resident.states.worn === 'no';
    const advice = `Until ${moment(until)}. ${blind ? UNSEEN : ''}`;
    return say('unknown', `Paused: ${reason}`, advice.trim());
  }
  // Data that detection cannot use looks like no data, and its fault says why.
  const faults = resident.faults.join(' ');
  if (!Number.isFinite(resident.seconds_since_data)) {
    return say('warn', 'No data yet', `${UNSEEN} ${faults || 'Switch the sensor on.'}`);
  }
  if (!reporting(resident)) {
    const advice = `${UNSEEN} Check that the sensor is on and in range. ${faults}`;
    return say('warn', 'No signal', advice.trim());
  }
  if (resident.states.worn === 'no') {
    return say('warn', 'Sensor not worn', `${UNSEEN} Ask them to put it on.`);
  }
  if (faults) {
    return say('warn', 'Sensor fault', faults);
  }
  if (resident.battery_percent <= (resident.parameters.battery_low_percent ?? LOW_PERCENT)) {
    return say('warn', 'Battery low', 'Charge the sensor.');
  }
  if (broken) {
    return say('warn', `Check the input “${broken.name}”`, `${broken.topic}: ${broken.problem}.`);
  }
  return say('ok', 'All right');
}

/** @param {Hub} hub @returns {Assessment} */
export function assessHome(hub) {
  const named = (tone) =>
    hub.residents
      .filter((resident) => assessResident(resident, hub).tone === tone)
      .map((resident) => resident.name);
  const [fallen, doubtful] = [named('alarm'), named('warn')];
  const help = hub.falls.some((fall) => fall.type === 'help');
  if (fallen.length === 1) {
    return say('alarm', `${fallen[0]} ${help ? 'called for help' : 'had a fall'}`);
  }
  if (fallen.length > 1) {
    const what = help ? 'need help' : 'had a fall';
    return say('alarm', `${fallen.length} residents ${what}`, listed(fallen));
  }
  if (hub.contact === 'connecting') {
    return say('unknown', 'Connecting to the hub');
  }
  if (hub.contact !== 'live') {
    return say('unknown', 'This page cannot tell how anyone is', 'Check on them in person.');
  }
  if (doubtful.length > 0) {
    return say('warn', `Check ${count(doubtful.length, 'sensor')}`, listed(doubtful));
  }
  const failing = hub.status.channels.filter((channel) => !channel.ok).map(({ id }) => id);
  if (failing.length > 0) {
    return say('warn', 'Alerts may not reach everyone', `Not working: ${failing.join(', ')}`);
  }
  const paused = named('unknown');
  if (paused.length > 0) {
    return say('unknown', 'No open falls', `Paused: ${listed(paused)}`);
  }
  return say('ok', 'Everyone is all right', 'No open falls, and every sensor is reporting.');
}

/**
 * Those who need someone first, or a phone would not show them.
 * @param {Hub} hub
 * @param {(ids: string[]) => string[]} steady
 * @returns {Resident[]}
 */
export function inOrder(hub, steady) {
  const ids = hub.residents
    .map((resident) => ({
      id: resident.id,
      tone: TONES.indexOf(assessResident(resident, hub).tone),
      falls: hub.fallsOf(resident),
    }))
    .sort((a, b) => a.tone - b.tone || byUrgency(a.falls, b.falls))
    .map(({ id }) => id);
  return steady(ids).flatMap((id) => hub.resident(id) ?? []);
}
