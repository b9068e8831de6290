// The last half minute of each signal that a rule compares with a threshold.

import { h, render } from '../common/dom.js';
import { number } from '../common/format.js';
import { hint, panel } from '../common/parts.js';
import { Chart, colour, figure } from '../widgets/chart.js';

/** @import {Inspection, Parameter} from '../common/types.js' */

const SHOWN_SECONDS = 30;

/** @param {string} name @param {Parameter[]} thresholds @param {AbortSignal} signal */
function trace(name, thresholds, signal) {
  const levels = thresholds.map(({ value }) => value);
  const marks = thresholds.map((each) => ({
    y: each.value,
    label: `${each.name} ${each.value}`,
    dash: [6, 4],
  }));
  const range = (plot, min, max) => [Math.min(0, min ?? 0), 1.25 * Math.max(max ?? 0, ...levels)];
  const chart = new Chart(
    {
      height: 180,
      x: { values: (plot, ticks) => ticks.map((tick) => (tick === 0 ? 'now' : `${tick} s`)) },
      padding: [12, 16, 0, 0],
      scales: { x: { time: false, range: [-SHOWN_SECONDS, 0] }, y: { range } },
      series: [{ stroke: colour('--series') }, { stroke: colour('--series'), width: 1 }],
      bands: [{ series: [1, 2], fill: colour('--series-wash') }],
    },
    signal,
  );
  const value = h('span', { class: 'hint' });
  let points = [];
  return {
    element: figure([h('code', {}, name), value], chart),
    add(reading) {
      const now = performance.now() / 1000;
      points = [...points.filter(({ t }) => t > now - SHOWN_SECONDS), { t: now, ...reading }];
      const column = (field) => points.map((point) => point[field] ?? null);
      const limits = marks.map(({ label }) => label).join(', ');
      chart.show(
        [points.map(({ t }) => t - now), column('max'), column('min')],
        `${name} against ${limits}`,
        marks,
      );
      render(value, reading ? number(reading.now, 2, thresholds[0].unit) : 'no data');
    },
  };
}

/**
 * @param {AbortSignal} signal
 * @returns {{element: HTMLElement, add: (id: string, inspection: Inspection, fresh: boolean) => void}}
 */
export function signalsPanel(signal) {
  const grid = h('div', { class: 'traces' });
  let ending = new AbortController();
  let layout = '';
  let traces = new Map();
  signal.addEventListener('abort', () => ending.abort());

  function add(id, { parameters, signals }, fresh) {
    const compared = parameters.filter((parameter) => parameter.signal in signals);
    const wanted = JSON.stringify([id, compared]);
    if (layout !== wanted) {
      layout = wanted;
      ending.abort();
      ending = new AbortController();
      const names = [...new Set(compared.map((each) => each.signal))];
      const of = (name) => compared.filter((each) => each.signal === name);
      traces = new Map(names.map((name) => [name, trace(name, of(name), ending.signal)]));
      grid.replaceChildren(...[...traces.values()].map(({ element }) => element));
    }
    if (traces.size === 0) {
      render(grid, hint('The sensor has sent nothing yet.'));
    }
    traces.forEach((each, name) => each.add(fresh ? signals[name] : undefined));
  }

  const about = hint(
    'The band spans each second’s lowest and highest value. Dashed lines are thresholds.',
  );
  return { element: panel('Live signals', about, grid), add };
}
