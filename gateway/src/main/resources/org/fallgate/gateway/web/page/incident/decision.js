// How the hub decided that an incident happened, and how fast.

import { h } from '../common/dom.js';
import { number, ONLY_SENSOR, title } from '../common/format.js';
import { facts, hint, panel } from '../common/parts.js';

/** @import {Alert, Incident} from '../common/types.js' */

/** @param {Alert} alert */
export function timings({ lead_time_ms: leadMs, latency_ms: latencyMs, confidence }) {
  const lead = leadMs < 0 ? `${number(-leadMs, 0, 'ms')} late` : number(leadMs, 0, 'ms');
  return facts(
    [
      ['Lead time, warning to impact', leadMs === undefined ? 'No warning' : lead],
      ['Latency, packet to alert', number(latencyMs, 1, 'ms')],
      ['Confidence of the model', number(confidence * 100, 0, '%')],
    ],
    'tiles',
  );
}

/** @param {Alert} alert */
function decidedBy({ rule, model, model_version: version }) {
  return [
    'Rule ',
    h('code', {}, rule),
    model ? [', model ', h('code', {}, model), version && ` (${version})`] : ', no model',
  ];
}

/** @param {Incident} incident */
export function decision({ alert, timeline }) {
  const warning = timeline.find(({ event }) => event === 'pre_impact')?.alert;
  const seenBy = [alert, ...timeline.filter(({ event }) => event === 'fall').map((entry) => entry.alert)];
  const sensors = [...new Set(seenBy.map(({ sensor }) => sensor))].filter((id) => id && id !== ONLY_SENSOR);
  return panel(
    'How it was decided',
    facts(
      [
        warning && ['Warning', decidedBy(warning)],
        [title(alert.type), decidedBy(alert)],
        sensors.length > 0 && [sensors.length > 1 ? 'Sensors' : 'Sensor', sensors.join(', ')],
        ['Version of the rules', h('code', {}, alert.rules_version)],
      ],
      'facts single',
    ),
    alert.detail && hint(alert.detail),
    alert.unconfirmed &&
      hint(`The fall is unconfirmed. ${alert.detail ?? 'The sensor went silent after the impact.'}`),
    alert.degraded && hint('A model failed, so thresholds alone decided.'),
    alert.stale && hint('The samples arrived late, so it happened before the time shown.'),
  );
}
