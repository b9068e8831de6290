// An evaluation: each set's tables, the spread of its lead times, and a picture of each error.

import { h } from '../common/dom.js';
import { number } from '../common/format.js';
import { hint, panel, table } from '../common/parts.js';
import { bars, Chart, colour, figure } from '../widgets/chart.js';
import { linkToRecording, recordings } from './recordings.js';

/**
 * @typedef {{name: string, columns: string[], rows: string[][]}} Table
 * @typedef {{heading: string, tables: Table[], leads_ms: number[], errors: {file: string, what: string, picture?: number}[]}} ScoredSet
 */

const BIN_MS = 100;
const BINS = 15;

/** @param {number[]} leads @param {AbortSignal} signal */
function spread(leads, signal) {
  const middles = Array.from({ length: BINS }, (_, bin) => (bin + 0.5) * BIN_MS);
  const counts = middles.map((middle, bin) => leads.filter((ms) => Math.min(BINS - 1, Math.floor(ms / BIN_MS)) === bin).length);
  const sorted = leads.toSorted((a, b) => a - b);
  const chart = new Chart(
    {
      height: 220,
      padding: [24, 32, 0, 0],
      x: { values: (plot, ticks) => ticks.map((tick) => `${tick} ms`), space: 80 },
      y: { incrs: [1, 2, 5, 10, 20, 50, 100, 200, 500] },
      scales: { x: { time: false, range: [0, BINS * BIN_MS] }, y: { range: (plot, min, max) => [0, max + 1] } },
      series: [{ paths: bars({ size: [0.9, Infinity] }), fill: colour('--series'), width: 0 }],
    },
    signal,
  );
  const [least, median, most] = [0, (sorted.length - 1) >> 1, -1].map((at) => number(sorted.at(at), 0, 'ms'));
  const description = `Lead times: from ${least} to ${most}, with a median of ${median}`;
  chart.show([middles, counts], description, [{ x: 130, label: 'Airbag', dash: [6, 4] }]);
  return figure(description, chart);
}

/** @param {ScoredSet['errors'][0]} error */
const errorRow = ({ file, what, picture }) =>
  h('li', {}, Number.isFinite(picture) ? h('a', { href: linkToRecording(picture) }, file) : file, `: ${what}`);

/** @param {{sets: ScoredSet[], recordings: object[], view: string}} results @param {AbortSignal} signal */
export const evaluation = (results, signal) => [
  results.sets.map(({ heading, tables, leads_ms: leads, errors }) => {
    const drawn = tables.map(({ name, columns, rows }) => table(`${name}, ${heading}`, columns, rows));
    return panel(
      heading,
      drawn[0],
      leads.length > 0 && spread(leads, signal),
      drawn.length > 1 && h('details', {}, h('summary', {}, 'By age group and activity'), drawn.slice(1)),
      h('h3', {}, 'Errors'),
      errors.length > 0 ? h('ul', { class: 'errors' }, errors.map(errorRow)) : hint('None.'),
    );
  }),
  recordings(results, signal),
];
