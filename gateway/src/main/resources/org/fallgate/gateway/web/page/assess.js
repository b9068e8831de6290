// Decides what the page says of each resident and of the whole home. "All right" is the last
// case of each list, reached only when nothing speaks against it.

import { count, duration, moment, second } from './format.js';

/** @import {Fall, Resident, Tone} from './types.js' */
/** @import {Hub} from './hub.js' */
/** @typedef {{tone: Tone, state: string, advice: string}} Assessment */

const UNSEEN = 'A fall would not be noticed.';

/** The rules wait longer before they call anyone; the page only has to stop reassuring. */
const QUIET_SECONDS = 5;

/** The default of battery_low_percent; the status holds only what the config overrides. */
const LOW_PERCENT = 20;

/** @returns {Assessment} */
const say = (tone, state, advice = '') => ({ tone, state, advice });

/** @param {Fall[]} falls */
export const onlyHelp = (falls) => falls.every((fall) => fall.type === 'help');

/** @param {Fall[]} falls of one resident, oldest first; at least one @returns {Assessment} */
export function assessFalls(falls) {
  const { urgency, carer, cancel_until: cancelUntil } = falls.at(-1);
  const open = falls.filter((fall) => fall.state === 'open');
  if (falls.every((fall) => fall.arrived_at)) {
    return say('alarm', 'Someone is there', carer && `${carer} is with them.`);
  }
  if (open.length === 0) {
    const course = { critical: 'Still down.', normal: 'Up again, but may be hurt.' }[urgency];
    const who = carer && `${carer} is on the way.`;
    return say('alarm', 'Help is coming', [who, course].filter(Boolean).join(' '));
  }
  if (open.some((fall) => fall.reopened_for === 'not_arrived')) {
    return say('alarm', 'Nobody has arrived', 'Someone said that they were coming. Go now.');
  }
  if (open.some((fall) => fall.help_at)) {
    return say('alarm', 'Has called for help', 'Go and check now.');
  }
  if (open.every((fall) => fall.cancel_until) && cancelUntil) {
    return say('alarm', 'Has fallen', `Being asked if all is well until ${second(cancelUntil)}.`);
  }
  if (urgency === 'critical') {
    return say('alarm', 'Still down', 'Has not got up. Go now, or call for help.');
  }
  return urgency === 'normal'
    ? say('alarm', 'Fell, now up again', 'May still be hurt. Go and check.')
    : say('alarm', 'Has fallen', 'Go and check now.');
}

/** Whether the sensor's last word is recent enough to describe the present. @param {Resident} resident */
export function reporting(resident) {
  const packetSeconds = resident.packet_rate_hz > 0 ? 1 / resident.packet_rate_hz : 0;
  const patience = Math.max(QUIET_SECONDS, Math.min(30, 2 * packetSeconds));
  return resident.states.signal !== 'lost' && (resident.seconds_since_data ?? Infinity) < patience;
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
  const residents = hub.status?.residents ?? [];
  const named = (tone) =>
    residents
      .filter((resident) => assessResident(resident, hub).tone === tone)
      .map((resident) => resident.name);
  const [fallen, doubtful] = [named('alarm'), named('warn')];
  const help = hub.falls.some((fall) => fall.type === 'help');
  if (fallen.length === 1) {
    return say('alarm', `${fallen[0]} ${help ? 'called for help' : 'had a fall'}`);
  }
  if (fallen.length > 1) {
    const what = help ? 'need help' : 'had a fall';
    return say('alarm', `${fallen.length} residents ${what}`, fallen.join(', '));
  }
  if (hub.contact === 'connecting') {
    return say('unknown', 'Connecting to the hub');
  }
  if (hub.contact !== 'live') {
    return say('unknown', 'This page cannot tell how anyone is', 'Check on them in person.');
  }
  if (doubtful.length > 0) {
    return say('warn', `Check ${count(doubtful.length, 'sensor')}`, doubtful.join(', '));
  }
  const failing = hub.status.channels.filter((channel) => !channel.ok).map(({ id }) => id);
  if (failing.length > 0) {
    return say('warn', 'Alerts may not reach everyone', `Not working: ${failing.join(', ')}`);
  }
  const paused = named('unknown');
  if (paused.length > 0) {
    return say('unknown', 'No open falls', `Paused: ${paused.join(', ')}`);
  }
  return say('ok', 'Everyone is all right', 'No open falls, and every sensor is reporting.');
}

/** @param {Fall[]} falls of one resident, oldest first; at least one */
export const sinceFall = (falls) => duration(falls[0].elapsed_seconds);
