// Each day as a strip: when the resident was watched, and why not.

import { h } from '../common/dom.js';
import { day, duration } from '../common/format.js';
import { hint, panel } from '../common/parts.js';

/** @import {Figures, Strip} from '../common/types.js' */

const STATES = {
  watched: 'Watched',
  not_worn: 'Not worn',
  no_signal: 'No signal',
  planned: 'Planned rest',
  paused: 'Paused',
  hub_off: 'Hub off',
};
const HOURS = ['00:00', '06:00', '12:00', '18:00'];

/** @param {number} minutes */
const length = (minutes) => duration(minutes * 60).replace(/ 0 (s|min)$/, '');

/** @param {Strip} strip @param {string} state */
const minutesIn = ({ parts }, state) =>
  parts.filter((part) => part.state === state).reduce((sum, part) => sum + part.minutes, 0);

/** @param {Strip} strip */
function row(strip) {
  const summary = Object.entries(STATES)
    .filter(([state]) => minutesIn(strip, state) > 0)
    .map(([state, name]) => `${name} ${length(minutesIn(strip, state))}`)
    .join(', ');
  const part = ({ state, minutes }) => {
    const element = h('span', { class: `cover ${state}`, title: `${STATES[state]}, ${length(minutes)}` });
    element.style.width = `${(100 * minutes) / strip.minutes}%`;
    return element;
  };
  // The key holds the widths, which an update in place would not be allowed to set.
  const key = JSON.stringify(strip.parts);
  return h(
    'li',
    {},
    h('span', {}, day(strip.date)),
    h('span', { class: 'strip', role: 'img', 'aria-label': summary || 'Nothing yet', 'data-key': key }, strip.parts.map(part)),
  );
}

/** @param {Figures} figures */
export function stripsPanel({ strips, from }) {
  const names = [...new Set(strips.map(({ name }) => name))];
  const scale = () =>
    h('li', { 'aria-hidden': 'true' }, h('span'), h('span', { class: 'strip-hours' }, HOURS.map((hour) => h('span', {}, hour))));
  const ofResident = (name) => [
    names.length > 1 && h('h3', {}, name),
    h('ul', { class: 'strips' }, scale(), strips.filter((strip) => strip.name === name).reverse().map(row)),
  ];
  const key = ([state, name]) => h('span', {}, h('span', { class: `cover ${state}` }), name);
  return panel(
    'When they were watched',
    strips.length === 0
      ? hint('Nothing is recorded for this period.')
      : [
          h('p', { class: 'strip-keys' }, Object.entries(STATES).map(key)),
          names.map(ofResident),
          names.length > 1 && strips[0].date > from && hint('For more days, choose one resident.'),
        ],
  );
}
