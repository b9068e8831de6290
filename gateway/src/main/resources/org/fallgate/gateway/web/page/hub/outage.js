// All that the page says by itself. The hub says how everyone is, but it cannot say that it has
// gone, nor what has fallen due since: then nobody is shown as calm, and deadlines still sound.

import { listed } from '../common/format.js';

/** @import {Fall, Resident, Situation, Summary} from '../common/types.js' */
/** @import {Contact} from './hub.js' */

/** The hub opens an overdue fall again by itself; the page does so only if the hub has not. */
const GRACE_SECONDS = 5;

/** Most urgent first. @type {(Partial<Situation> & {fits: (fall: Fall) => boolean})[]} */
const MISSED = [
  {
    fits: (fall) => fall.arrival_seconds < -GRACE_SECONDS,
    stage: 'not_arrived',
    headline: 'Nobody has arrived',
    advice: 'Someone said that they were coming. Go now.',
  },
  {
    fits: (fall) => fall.asking_seconds <= 0,
    stage: 'fallen',
    headline: 'Has fallen',
    advice: 'Go and check now.',
  },
  { fits: (fall) => fall.unfiled, stage: 'asking', headline: 'Has fallen', advice: '' },
];

/**
 * @param {Situation} told the hub's last word
 * @param {Fall[]} falls
 * @param {Contact} contact
 * @returns {Situation}
 */
export function presentSituation(told, falls, contact) {
  const missed = MISSED.find(({ fits }) => falls.some(fits));
  if (missed) {
    const news = [told.news, missed.stage, ...falls.filter((it) => it.unfiled).map(({ id }) => id)];
    const sounding = told.alarm && told.stage !== 'asking';
    return { ...told, ...(sounding || missed), tone: 'alarm', alarm: true, news: news.join() };
  }
  return contact === 'live' || told.tone === 'alarm'
    ? told
    : { ...told, tone: 'unknown', headline: 'Not known', advice: '' };
}

/**
 * @param {Summary | undefined} told the hub's last word
 * @param {Resident[]} residents with their present situations
 * @param {Contact} contact
 * @returns {Summary}
 */
export function presentSummary(told, residents, contact) {
  const say = (tone, headline, advice) => ({ tone, headline, advice, trouble: told?.trouble ?? [] });
  const alarming = residents.filter(({ situation }) => situation.alarm).map(({ name }) => name);
  if (told?.tone === 'alarm' || (contact === 'live' && alarming.length === 0)) {
    return told;
  }
  if (alarming.length > 0) {
    return say('alarm', 'Go and check now', listed(alarming));
  }
  return contact === 'connecting'
    ? say('unknown', 'Connecting to the hub', '')
    : say('unknown', 'This page cannot tell how anyone is', 'Check on them in person.');
}
