// One resident's walking by day, with their falls marked.

import { h, render } from '../common/dom.js';
import { day, number } from '../common/format.js';
import { hint, panel, table } from '../common/parts.js';
import { colour, figure } from '../widgets/chart.js';
import { bar, chartsByDay, offsetsOf } from './day-charts.js';

/** @typedef {import('../common/types.js').Figures['days'][0]} Day */

/** A field, its name, and what to divide it by. */
const MEASURES = [
  ['steps', 'Steps', 1],
  ['walking_s', 'Minutes walking', 60],
  ['cadence_spm', 'Steps a minute', 1],
  ['longest_walk_s', 'Longest walk, in minutes', 60],
  ['lying_s', 'Hours lying', 3600],
  ['near_falls', 'Near-falls', 1],
];

/** @param {Day} each */
const counts = (each) => Number.isFinite(each.steps);

/** @param {Day} each */
const valueOf = (each, [field, , per]) => (counts(each) && Number.isFinite(each[field]) ? each[field] / per : null);

/** @param {Day} each */
const row = (each) => [
  day(each.date),
  ...MEASURES.map((measure) => number(valueOf(each, measure), measure[2] > 1 ? 1 : 0)),
  number(each.hours_covered, 1),
  number(each.falls, 0),
];

/** @param {AbortSignal} signal @returns {{element: HTMLElement, show: (days?: Day[]) => void}} */
export function walkingPanel(signal) {
  let dates = [];
  const chart = chartsByDay(() => dates, signal);
  const fromZero = (plot, min, max) => [0, Math.max(1, 1.1 * max)];
  const around = (plot, min, max) => [Math.max(0, (min ?? 60) - 15), (max ?? 120) + 15];
  const dots = { stroke: colour('--series'), points: { show: true, size: 6, fill: colour('--series') } };
  const charts = MEASURES.map(([field]) =>
    field === 'cadence_spm' ? chart(150, { size: 64 }, around, [dots]) : chart(150, { size: 64 }, fromZero, [bar(0, 0.7, '--series', '--series')]),
  );
  const numbers = h('div');
  const element = panel(
    'Walking',
    hint(
      'A dashed line marks a day with a fall. A day that was watched for under six hours is left out. ',
      'These are a sensor’s counts, and no diagnosis.',
    ),
    h('div', { class: 'columns even' }, charts.map((each, index) => figure(MEASURES[index][1], each))),
    h('details', {}, h('summary', {}, 'Walking as a table'), numbers),
  );
  element.hidden = true;

  function show(days = []) {
    element.hidden = !days.some(counts);
    if (!element.hidden) {
      dates = days.map(({ date }) => date);
      const offsets = offsetsOf(days);
      const falls = offsets.filter((offset, index) => days[index].falls > 0).map((x) => ({ x, label: '', dash: [6, 4] }));
      MEASURES.forEach((measure, index) =>
        charts[index].show([offsets, days.map((each) => valueOf(each, measure))], `${measure[1]}; the table below has each day.`, falls),
      );
      const columns = ['Day', ...MEASURES.map(([, name]) => name), 'Hours covered', 'Falls'];
      render(numbers, table('Walking each day', columns, days.map(row).reverse()));
    }
  }

  return { element, show };
}
