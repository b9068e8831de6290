// The charts of a trace, on one time axis: signals, the rules' lanes, and the models' probabilities.

import { h } from '../common/dom.js';
import { title } from '../common/format.js';
import { Chart, colour, figure } from './chart.js';

/** @import {Trace} from './trace.js' */
/** @typedef {{from: number, to: number, label: (t: number) => string, zoom: (from: number, to: number) => void}} Span */
/** @typedef {{element: HTMLElement, draw: () => void}} Part */

const AXIS_PX = 150;
const LANE_PX = 17;
const MOST_MARKS = 12;
const COLOURS = { fall: '--alarm', falling: '--alarm', near_fall: '--warn', handled: '--ok' };
const OTHER_COLOURS = ['--edge', '--series', '--second-series', '--ink'];
const STEPS_S = [0.1, 0.2, 0.5, 1, 2, 5, 10, 30, 60, 300, 600, 1800, 3600, 10800, 21600, 43200, 86400, 604800];

/** @param {object} plot @param {number[][]} gaps */
function shade({ bbox, ctx, valToPos }, gaps) {
  ctx.fillStyle = colour('--warn-wash')();
  for (const gap of gaps) {
    const [from, to] = gap.map((t) => Math.min(bbox.left + bbox.width, Math.max(bbox.left, valToPos(t, 'x', true))));
    ctx.fillRect(from, bbox.top, to - from, bbox.height);
  }
}

/** @param {Trace} trace @param {Span} span @param {object} options @param {AbortSignal} signal */
function chartOver(trace, span, { range, hooks = {}, y, top = 6, ...options }, signal) {
  const zoomTo = (plot) => {
    const { left, width } = plot.select;
    if (width > 2) {
      span.zoom(plot.posToVal(left, 'x'), plot.posToVal(left + width, 'x'));
      plot.setSelect({ width: 0, height: 0 }, false);
    }
  };
  return new Chart(
    {
      padding: [top, 40, 0, 0],
      x: { size: 24, gap: 0, space: 110, incrs: STEPS_S, values: (plot, ticks) => ticks.map(span.label) },
      y: { size: AXIS_PX, space: 20, ...y },
      cursor: { y: false, points: { show: false }, drag: { setScale: false }, bind: { dblclick: () => null } },
      scales: { x: { time: false, range: () => [span.from, span.to] }, y: { range } },
      hooks: { ...hooks, setSelect: [zoomTo], drawClear: [(plot) => shade(plot, trace.gaps)] },
      ...options,
    },
    signal,
  );
}

/** Each alert, and each fall's impact, unless there are too many to read. @param {Trace} trace @param {Span} span */
function moments({ alerts }, { from, to }) {
  const all = alerts.flatMap(({ decision: { type, t, impact_t: impact, warning_t: warning } }) => {
    const lead = Number.isFinite(warning) ? `, ${Math.round((impact - warning) * 1000)} ms after the warning` : '';
    return [
      ...(type === 'fall' && Number.isFinite(impact) ? [{ x: impact, label: `Impact${lead}` }] : []),
      { x: t, label: title(type), dash: [6, 4] },
    ];
  });
  const seen = all.filter(({ x }) => x >= from && x <= to);
  return seen.length > MOST_MARKS ? seen.map((mark) => ({ ...mark, label: '' })) : seen;
}

/** @param {Trace} trace @param {Span} span */
const plainMoments = (trace, span) => moments(trace, span).map((mark) => ({ ...mark, label: '' }));

/** @param {Trace} trace @param {Span} span @param {AbortSignal} signal @returns {Part[]} */
export function signalCharts(trace, span, signal) {
  const [times] = trace.signals;
  const inGap = ([from, to], index) => times[index] >= to - 0.02 && times[index - 1] <= from + 0.02;
  const broken = new Set(times.flatMap((t, index) => (t - times[index - 1] > 0.25 && trace.gaps.some((gap) => inGap(gap, index)) ? [index] : [])));
  return trace.signal_names.map((name, index) => {
    const levels = trace.thresholds.filter((level) => level.signal === name).sort((a, b) => a.value - b.value);
    const lines = levels.map((level) => ({ y: level.value, label: `${level.name} ${level.value}`, dash: [2, 3] }));
    const range = (plot, min, max) => [Math.min(0, min ?? 0), 1.2 * Math.max(0.1, max ?? 0, ...levels.map(({ value }) => value))];
    const [height, top] = index === 0 ? [190, 40] : [80 + 16 * Math.max(2, levels.length), 6];
    const chart = chartOver(trace, span, { height, top, range, series: [{ stroke: colour('--series'), width: 1.5 }] }, signal);
    const values = (trace.signals[index + 1] ?? []).map((value, at) => (broken.has(at) ? null : value));
    const marks = () => [...(index === 0 ? moments : plainMoments)(trace, span), ...lines];
    const description = [name, ...lines.map(({ label }) => label)].join(', against ');
    return { element: figure(h('code', {}, name), chart), draw: () => chart.show([times, values], description, marks()) };
  });
}

/** @param {Trace} trace @param {Span} span @param {AbortSignal} signal @returns {Part} */
export function laneChart(trace, span, signal) {
  const { lanes } = trace;
  const paint = ({ ctx, valToPos }) => {
    ctx.fillStyle = colour('--series')();
    const [width, height] = [3 * devicePixelRatio, (LANE_PX - 5) * devicePixelRatio];
    lanes.forEach(({ times }, lane) => {
      for (const t of times.filter((each) => each >= span.from && each <= span.to)) {
        ctx.fillRect(valToPos(t, 'x', true) - width / 2, valToPos(-lane, 'y', true) - height / 2, width, height);
      }
    });
  };
  const options = {
    height: 30 + LANE_PX * Math.max(1, lanes.length),
    range: () => [0.5 - Math.max(1, lanes.length), 0.5],
    y: { splits: () => lanes.map((each, lane) => -lane), values: () => lanes.map(({ rule }) => rule) },
    series: [{ paths: () => null }],
    hooks: { draw: [paint] },
  };
  const chart = chartOver(trace, span, options, signal);
  const description = lanes.length > 0 ? `These matched: ${lanes.map(({ rule }) => rule).join(', ')}` : 'No rule matched';
  return {
    element: figure('When each rule matched', chart),
    draw: () => chart.show([[span.from, span.to], [0, 0]], description, plainMoments(trace, span)),
  };
}

/** @param {Trace} trace @param {Span} span @param {AbortSignal} signal @returns {Part[]} */
export const modelCharts = (trace, span, signal) =>
  trace.models.map(({ model, classes, columns }) => {
    const colours = classes.map((name, index) => COLOURS[name] ?? OTHER_COLOURS[index % OTHER_COLOURS.length]);
    const dots = (name) => ({ stroke: colour(name), paths: () => null, points: { show: true, size: 5, fill: colour(name) } });
    const chart = chartOver(trace, span, { height: 100, range: () => [-0.05, 1.05], series: colours.map(dots) }, signal);
    const keys = classes.map((name, index) => {
      const key = h('span', { class: 'class-key' }, name);
      key.style.setProperty('--dot', `var(${colours[index]})`);
      return key;
    });
    const highest = classes.map((name, index) => `${name} ${columns[index + 1].reduce((a, b) => Math.max(a, b))}`);
    return {
      element: figure(['Model ', h('code', {}, model), keys], chart),
      draw: () => chart.show(columns, `Highest probabilities of ${model}: ${highest.join(', ')}`, plainMoments(trace, span)),
    };
  });
