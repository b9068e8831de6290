// The picture of a decision: what the rules saw, what matched, and the values behind each alert.

import { h, render } from '../common/dom.js';
import { number, title } from '../common/format.js';
import { button, hint } from '../common/parts.js';
import { laneChart, modelCharts, signalCharts } from './trace-charts.js';

/**
 * @typedef {{condition: string, value?: number, limit?: number}} Margin
 * @typedef {{rule: string, file: string, line: number, margins: Margin[], values: Record<string, number>}} Cause
 * @typedef {object} Trace
 * @property {number} seconds
 * @property {string[]} signal_names
 * @property {number[][]} signals the times, and then a column for each name
 * @property {{signal: string, name: string, value: number}[]} thresholds
 * @property {{rule: string, times: number[]}[]} lanes
 * @property {{model: string, classes: string[], columns: number[][]}[]} models
 * @property {number[][]} gaps
 * @property {{decision: import('../common/types.js').Alert, causes: Cause[]}[]} alerts
 * @property {{rule: string, file: string, line: number, t: number, misses: Margin[]}} [stop]
 */

const AROUND_S = { before: 5, after: 3 };
const NARROWEST_S = 0.5;
const DAY_S = 86_400;

/** @param {Margin} margin */
const marginRow = ({ condition, value, limit }) =>
  h('li', {}, h('code', {}, condition), Number.isFinite(value) && [': ', h('strong', {}, number(value, 3)), ` against ${number(limit, 3)}`]);

/** @param {Cause} cause */
const causeRow = ({ rule, file, line, margins, values }) =>
  h(
    'li',
    {},
    h('strong', {}, rule),
    ` ${file}:${line}`,
    h(
      'ul',
      {},
      margins.map(marginRow),
      margins.length === 0 && Object.entries(values).map(([name, value]) => h('li', {}, h('code', {}, name), ` ${number(value, 3)}`)),
    ),
  );

/** @param {Trace['alerts'][0]} alert */
function reasons({ decision, causes }) {
  const { type, model, confidence, detail, impact_t: impact, warning_t: warning } = decision;
  return [
    h('h3', {}, `Why: ${title(type)}`),
    type === 'fall' && Number.isFinite(warning) && h('p', {}, `Lead time from warning to impact: ${number((impact - warning) * 1000, 0, 'ms')}`),
    model && h('p', {}, 'Model ', h('code', {}, model), Number.isFinite(confidence) && `, confidence ${number(confidence, 2)}`),
    detail && h('p', {}, detail),
    h('ol', {}, causes.toReversed().map(causeRow)),
  ];
}

/** @param {Trace['stop']} stop @param {(t: number) => string} label */
const whyNoFall = (stop, label) =>
  stop && [
    h('h3', {}, 'Why no fall'),
    h('p', {}, 'Stopped at ', h('strong', {}, stop.rule), `, ${stop.file}:${stop.line}. It came closest at ${label(stop.t)}, and needed:`),
    h('ul', {}, stop.misses.map(marginRow)),
  ];

/** @param {string | undefined} start a local time with no zone @param {boolean} dated @param {number} width of the view */
function labeller(start, dated, width) {
  if (!start) {
    return (t) => number(t, 2, 's');
  }
  return (t) => {
    const time = new Date(Date.parse(`${start}Z`) + t * 1000).toISOString();
    const day = dated ? time.slice(5, 10) : `Day ${1 + Math.floor((Date.parse(time) - Date.parse(start.slice(0, 10))) / DAY_S / 1000)}`;
    return width > 3600 ? `${day} ${time.slice(11, 16)}` : time.slice(11, width > 10 ? 19 : 21);
  };
}

/**
 * @param {Trace} trace
 * @param {AbortSignal} signal
 * @param {{start?: string, dated?: boolean}} [clock] when the first sample was taken, to show times of day
 * @returns {HTMLElement}
 */
export function traceView(trace, signal, { start, dated = false } = {}) {
  const whole = Math.max(trace.seconds, NARROWEST_S);
  const side = h('div', { class: 'trace-side stack', role: 'group', 'aria-label': 'Alerts', tabindex: 0 });
  const span = { from: 0, to: whole, zoom, label: (t) => labeller(start, dated, span.to - span.from)(t) };
  const signals = signalCharts(trace, span, signal);
  const parts = [...signals.slice(0, 3), laneChart(trace, span, signal), ...modelCharts(trace, span, signal), ...signals.slice(3)];
  const shown = h('span', { class: 'hint', role: 'status' });
  const when = (t) => labeller(start, dated, whole)(t);
  let chosen = trace.alerts.find(({ decision }) => decision.type === 'fall') ?? trace.alerts[0];

  function zoom(from, to) {
    const width = Math.min(whole, Math.max(NARROWEST_S, to - from));
    span.from = Math.max(0, Math.min(from, whole - width));
    span.to = span.from + width;
    parts.forEach((part) => part.draw());
    render(shown, `${span.label(span.from)} to ${span.label(span.to)}`);
  }

  /** In widths of the present view. @param {number} from @param {number} to */
  const move = (from, to) => () => zoom(span.from + from * (span.to - span.from), span.to + to * (span.to - span.from));

  function drawSide() {
    const row = (alert, index) => {
      const { type, t, rule } = alert.decision;
      const choose = () => {
        chosen = alert;
        zoom(t - AROUND_S.before, t + AROUND_S.after);
        drawSide();
      };
      const label = `${title(type)} at ${when(t)}, rule ${rule}`;
      return h('li', { 'data-key': index }, button(label, choose, { 'aria-pressed': String(alert === chosen) }), alert === chosen && h('div', { class: 'stack' }, reasons(alert)));
    };
    render(side, trace.alerts.length > 0 ? h('ul', {}, trace.alerts.map(row)) : hint('No alerts.'), whyNoFall(trace.stop, when));
  }

  zoom(0, whole);
  drawSide();
  const controls = h(
    'div',
    { class: 'row controls' },
    [['Zoom in', move(0.25, -0.25)], ['Zoom out', move(-0.5, 0.5)], ['Earlier', move(-0.5, -0.5)], ['Later', move(0.5, 0.5)], ['Whole recording', () => zoom(0, whole)]].map(
      ([label, press]) => button(label, press, { class: 'minor' }),
    ),
    shown,
  );
  const help = hint('Drag across a chart to zoom. Dotted lines are the thresholds in force, and shaded times had no samples.');
  return h('div', { class: 'trace' }, h('div', {}, controls, parts.map(({ element }) => element), help), side);
}
