// Which falls and calls for help need someone now, and what the page says of them.

import { count, duration, minute } from './format.js';

/** @import {Assessment, Fall} from './types.js' */

/** Nobody has answered, or things have got worse since. @param {Fall} fall */
export const alarming = (fall) =>
  fall.state === 'open' || Boolean(fall.long_lie_since_answer || fall.overdue);

/** Changes whenever there is something new to tell. @param {Fall} fall */
export const newsOf = (fall) =>
  [
    fall.id,
    fall.urgency === 'critical',
    fall.reopenings ?? 0,
    Boolean(fall.help_at),
    Boolean(fall.long_lie_since_answer),
    Boolean(fall.overdue),
  ].join();

/** @param {Fall[]} falls */
export const onlyHelp = (falls) => falls.every((fall) => fall.type === 'help');

/** @param {Fall[]} falls */
export function nounFor(falls) {
  if (onlyHelp(falls)) {
    return 'call';
  }
  return falls.some((fall) => fall.type === 'help') ? 'alarm' : 'fall';
}

/** @param {Fall} fall */
function onTheWay({ carer = 'Someone', acknowledged_at: since, arrival_due: due }) {
  return `${carer} is on the way, since ${minute(since)}${due ? `; due by ${minute(due)}` : ''}.`;
}

/**
 * Most urgent first; a fall is in the first stage that it fits.
 * @type {{fits: (fall: Fall) => unknown, state: string, advice: (fall: Fall) => string}[]}
 */
const STAGES = [
  {
    fits: (fall) => fall.overdue || (fall.state === 'open' && fall.reopened_for === 'not_arrived'),
    state: 'Nobody has arrived',
    advice: ({ urgency }) =>
      `${urgency === 'critical' ? 'Still down. ' : ''}Someone said that they were coming. Go now.`,
  },
  {
    fits: (fall) => alarming(fall) && fall.urgency === 'critical',
    state: 'Still down',
    advice: (fall) =>
      `Has not got up. ${fall.state === 'open' ? 'Go now, or call for help.' : onTheWay(fall)}`,
  },
  {
    fits: (fall) => alarming(fall) && fall.help_at,
    state: 'Has called for help',
    advice: () => 'Go and check now.',
  },
  {
    fits: (fall) => alarming(fall) && !fall.cancel_until && fall.urgency !== 'normal',
    state: 'Has fallen',
    advice: ({ cancelled_at: cancelled }) =>
      `${cancelled ? 'Says all is well, but has not got up. ' : ''}Go and check now.`,
  },
  {
    fits: (fall) => alarming(fall) && !fall.cancel_until,
    state: 'Fell, now up again',
    advice: () => 'May still be hurt. Go and check.',
  },
  {
    fits: alarming,
    state: 'Has fallen',
    advice: ({ asking_seconds: seconds }) =>
      `Being asked if all is well. People are called in ${duration(seconds)}.`,
  },
  {
    fits: (fall) => !fall.arrived_at,
    state: 'Help is coming',
    advice: (fall) =>
      onTheWay(fall) +
      ({ critical: ' Still down.', normal: ' Up again, but may be hurt.' }[fall.urgency] ?? ''),
  },
  {
    fits: () => true,
    state: 'Someone is there',
    advice: ({ carer = 'Someone', arrived_at: since }) =>
      `${carer} has been with them since ${minute(since)}.`,
  },
];

/** @param {Fall} fall */
const stageOf = (fall) => STAGES.findIndex(({ fits }) => fits(fall));

/** Lower is more urgent. @param {Fall[]} falls */
export const rankOf = (falls) => Math.min(STAGES.length, ...falls.map(stageOf));

/**
 * Not the age: that is rounded and read at a different moment for each resident, so falls of the
 * same second would keep changing places.
 * @param {Fall[]} falls of one resident, oldest first
 */
const waitingSinceMs = ([first]) => (first ? Date.parse(first.time) : 0);

/** The most urgent first, and then whoever has waited longest. @param {Fall[]} a @param {Fall[]} b */
export const byUrgency = (a, b) => rankOf(a) - rankOf(b) || waitingSinceMs(a) - waitingSinceMs(b);

/** @param {Fall[]} falls of one resident, oldest first; at least one @returns {Assessment} */
export function assessFalls(falls) {
  const rank = rankOf(falls);
  const { state, advice } = STAGES[rank];
  return { tone: 'alarm', state, advice: advice(falls.findLast((it) => stageOf(it) === rank)) };
}

/** @param {Fall[]} falls of one resident, oldest first; at least one */
export const sinceNewest = (falls) => duration(falls.at(-1).elapsed_seconds);

/** Empty for a single fall. @param {Fall[]} falls of one resident, oldest first */
export const earlierFalls = (falls) =>
  falls.length > 1
    ? `${count(falls.length, nounFor(falls))} open; the first was ${duration(falls[0].elapsed_seconds)} ago.`
    : '';
