// Falls and near-falls per day, beside the hours in which they could have been noticed.

import { h } from '../common/dom.js';
import { count, day } from '../common/format.js';
import { bars, Chart, colour, figure } from '../widgets/chart.js';

/** @typedef {import('../common/types.js').Figures['days'][0]} Day */

/** @param {Day[]} days @param {keyof Day} field */
const total = (days, field) => days.reduce((sum, each) => sum + each[field], 0);

/** @param {() => string[]} dates those shown @param {AbortSignal} signal */
export const chartsByDay = (dates, signal) => (height, y, range, series) =>
  new Chart(
    {
      height,
      x: {
        incrs: [1, 2, 7, 14, 28, 56, 112, 365, 730],
        space: 64,
        grid: { show: false },
        values: (plot, ticks) => ticks.map((tick) => (dates().at(tick - 1) ? day(dates().at(tick - 1)) : '')),
      },
      y,
      padding: [12, 24, 0, 0],
      scales: {
        x: { time: false, range: (plot, min, max) => [min - 0.6, max + 0.6] },
        y: { range },
      },
      series,
    },
    signal,
  );

/** Today is 0, so that it always has a tick. @param {Day[]} days */
export const offsetsOf = (days) => days.map((each, index) => index + 1 - days.length);

/** @param {number} align @param {number} size @param {string} stroke @param {string} fill */
export const bar = (align, size, stroke, fill) => ({
  paths: bars({ align, size: [size, 48] }),
  width: 1.5,
  stroke: colour(stroke),
  fill: colour(fill),
});

/** @param {AbortSignal} signal @returns {{figures: HTMLElement[], show: (days: Day[]) => void}} */
export function dayCharts(signal) {
  let dates = [];
  const chart = chartsByDay(() => dates, signal);
  const events = chart(
    220,
    { incrs: [1, 2, 5, 10, 20, 50, 100] },
    (plot, min, max) => [0, Math.max(3, max)],
    // Falls last, so that a year of near-falls does not paint over them.
    [bar(1, 0.4, '--series', '--surface'), bar(-1, 0.4, '--alarm', '--alarm')],
  );
  const hours = chart(
    150,
    { incrs: [6, 12, 24, 48, 120, 240, 480, 1200] },
    (plot, min, max) => [0, Math.max(24, max)],
    [bar(0, 0.8, '--second-series', '--second-series')],
  );
  const key = (kind, name) => h('span', { class: `key ${kind}` }, name);
  return {
    figures: [
      figure([key('solid', 'Falls'), key('hollow', 'Near-falls')], events),
      figure('Hours covered: the sensor was worn and reporting', hours),
    ],
    show(days) {
      dates = days.map(({ date }) => date);
      const offsets = offsetsOf(days);
      const column = (field) => days.map((each) => each[field] || null);
      const sums = `${count(total(days, 'falls'), 'fall')} and ${count(total(days, 'near_falls'), 'near-fall')}`;
      events.show(
        [offsets, column('near_falls'), column('falls')],
        `${sums}; the table below has each day.`,
      );
      hours.show(
        [offsets, column('hours_covered')],
        'Hours covered; the table below has each day.',
      );
    },
  };
}
