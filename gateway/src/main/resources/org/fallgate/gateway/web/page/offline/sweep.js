// A sweep: what each value costs in missed falls and lead time, against its false alarms.

import { h } from '../common/dom.js';
import { hint, panel, table } from '../common/parts.js';
import { Chart, colour, figure } from '../widgets/chart.js';

/**
 * @typedef {{label: string, current: boolean, missed_falls: number, false_falls: number,
 *   false_warnings: number, mean_lead_ms?: number}} Point
 * @typedef {{title: string, points: Point[], columns: string[], rows: string[][], advice: string[]}} Section
 */

const WHOLE = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000];

/** Values with the same result share a dot. @param {Point[]} points @param {string} x @param {string} y */
function dotsOf(points, x, y) {
  const groups = new Map();
  for (const point of points) {
    const key = `${point[x]} ${Math.round(point[y])}`;
    groups.set(key, [...(groups.get(key) ?? []), point]);
  }
  return [...groups.values()].map((same) => ({
    x: same[0][x],
    y: same[0][y],
    current: same.some(({ current }) => current),
    label: same.map(({ label, current }) => (current ? `${label} (today)` : label)).join('; '),
  }));
}

/** @param {object} plot @param {ReturnType<dotsOf>} dots */
function paint({ ctx, valToPos }, dots) {
  const px = devicePixelRatio;
  ctx.save();
  ctx.font = `600 ${13 * px}px system-ui, sans-serif`;
  ctx.textAlign = 'left';
  dots.forEach(({ x, y, current, label }, turn) => {
    const [left, top] = [valToPos(x, 'x', true), valToPos(y, 'y', true)];
    ctx.fillStyle = colour(current ? '--alarm' : '--series')();
    ctx.beginPath();
    ctx.arc(left, top, (current ? 7 : 4.5) * px, 0, 2 * Math.PI);
    ctx.fill();
    ctx.fillStyle = colour('--ink')();
    ctx.fillText(label, Math.min(left + 8 * px, ctx.canvas.width - ctx.measureText(label).width), top + (turn % 2 ? 14 : -12) * px);
  });
  ctx.restore();
}

/** @param {Point[]} all @param {[string, string]} across a field and its name @param {[string, string]} up @param {AbortSignal} signal */
function tradeOff(all, [x, xName], [y, yName], signal) {
  const points = all.filter((point) => Number.isFinite(point[y])).toSorted((a, b) => a[x] - b[x] || b[y] - a[y]);
  if (points.length === 0) {
    return null;
  }
  const dots = dotsOf(points, x, y);
  const range = (plot, min, max) => [Math.max(-0.5, min - 0.15 * (max - min) - 1), max + 0.15 * (max - min) + 1];
  const chart = new Chart(
    {
      height: 340,
      padding: [12, 16, 0, 0],
      x: { incrs: WHOLE },
      y: { incrs: WHOLE },
      scales: { x: { time: false, range }, y: { range } },
      series: [{ stroke: colour('--edge'), width: 1 }],
      hooks: { draw: [(plot) => paint(plot, dots)] },
    },
    signal,
  );
  const caption = `${yName} (up) against ${xName} (across)`;
  chart.show([dots.map((dot) => dot.x), dots.map((dot) => dot.y)], `${caption}. The table has each value.`);
  return figure(caption, chart);
}

/** @param {{sections: Section[]}} results @param {AbortSignal} signal */
export const sweep = ({ sections }, signal) =>
  sections.map(({ title, points, columns, rows, advice }) =>
    panel(
      title,
      advice.map((line) => h('p', {}, line)),
      h(
        'div',
        { class: 'columns even' },
        tradeOff(points, ['false_falls', 'false falls'], ['missed_falls', 'Missed falls'], signal),
        tradeOff(points, ['false_warnings', 'false warnings'], ['mean_lead_ms', 'Mean lead time in ms'], signal),
      ),
      rows.length > 0 && [table(title, columns, rows), hint('Each count is of recordings.')],
    ),
  );
