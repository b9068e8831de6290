// An incident's motion, with the warning, the impact and the confirmation marked.

import { h, render } from '../common/dom.js';
import { number } from '../common/format.js';
import { button, hint, panel } from '../common/parts.js';
import { Chart, colour, figure } from '../widgets/chart.js';

/** @import {Incident} from '../common/types.js' */

/** Shown before the first mark and after the last, unless the whole clip is asked for. */
const MARGIN_SECONDS = 2;

/** @param {Incident} incident @param {number} zeroT @returns {import('../widgets/chart.js').Mark[]} */
function marksOf({ alert, type }, zeroT) {
  const decided = type === 'fall' && !alert.unconfirmed ? 'Confirmed' : 'Reported';
  return [
    { t: alert.warning_t, label: 'Warning', dash: [6, 4] },
    { t: alert.impact_t, label: 'Impact' },
    { t: alert.t, label: decided, dash: [2, 3] },
  ]
    .filter(({ t }) => Number.isFinite(t))
    .map((mark) => ({ ...mark, x: mark.t - zeroT }));
}

/**
 * @param {AbortSignal} signal
 * @returns {{element: HTMLElement, show: (incident: Incident, rows: number[][]) => void}}
 */
export function motionPanel(signal) {
  const chart = (height, headroom, stroke) =>
    new Chart(
      {
        height,
        padding: [headroom, 16, 0, 0],
        x: { values: (plot, ticks) => ticks.map((tick) => number(tick, 1, 's')) },
        scales: {
          x: { time: false },
          y: { range: (plot, min, max) => [0, Math.max(1, max * 1.1)] },
        },
        series: [{ stroke: colour(stroke) }],
      },
      signal,
    );
  const acceleration = chart(290, 40, '--series');
  const rotation = chart(150, 12, '--second-series');
  const figures = [figure('Acceleration, g', acceleration), figure('Rotation, °/s', rotation)];
  const below = h('div', { class: 'spread' });
  let whole = false;

  function show(incident, rows) {
    figures[0].hidden = rows.length === 0;
    figures[1].hidden = !(rows[0]?.length > 4);
    if (rows.length === 0) {
      render(below, hint('No motion is stored for this incident.'));
      return;
    }
    const zeroT = incident.alert.impact_t ?? incident.alert.t;
    const marks = marksOf(incident, zeroT);
    const near = ([t]) => t > marks[0].t - MARGIN_SECONDS && t < marks.at(-1).t + MARGIN_SECONDS;
    const shown = whole || !rows.some(near) ? rows : rows.filter(near);
    const times = shown.map(([t]) => t - zeroT);
    const moments = marks.map(({ label, x }) => `${label} at ${number(x, 2, 's')}`).join(', ');
    const plot = (target, column, name, unit, lines) => {
      const sizes = shown.map((row) => Math.hypot(...row.slice(column, column + 3)));
      const peak = number(
        sizes.reduce((a, b) => Math.max(a, b)),
        1,
        unit,
      );
      target.show([times, sizes], `${name}, peaking at ${peak}. ${moments}.`, lines);
    };
    plot(acceleration, 1, 'Acceleration', 'g', marks);
    plot(
      rotation,
      4,
      'Rotation',
      '°/s',
      marks.map((mark) => ({ ...mark, label: '' })),
    );
    const toggle = () => {
      whole = !whole;
      show(incident, rows);
    };
    render(
      below,
      hint(`${moments}.`),
      button('Whole clip', toggle, { 'aria-pressed': String(whole) }),
    );
  }

  figures.forEach((each) => (each.hidden = true));
  return { element: panel('Motion', figures, below), show };
}
