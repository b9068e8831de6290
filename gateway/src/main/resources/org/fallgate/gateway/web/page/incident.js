// Incident: what happened, how the hub decided, and what was done about it.

import { answers } from './answers.js';
import { download, get, path, post } from './api.js';
import { h, render } from './dom.js';
import { standing } from './feed.js';
import { moment, number, title } from './format.js';
import { motionPanel } from './motion.js';
import { button, facts, heading, hint, panel, problem } from './parts.js';
import { timelinePanel } from './timeline.js';
import { repeat } from './timing.js';

/** @import {Alert, Incident, View} from './types.js' */

const RELOAD_MS = 2000;

/** A clip goes on for 10 s after the impact, and is stored a little after that. */
const CLIP_GROWS_MS = 30_000;

/** @param {Alert} alert */
function figures({ lead_time_ms: leadMs, latency_ms: latencyMs, confidence }) {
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
function decision({ alert, timeline }) {
  const warning = timeline.find(({ event }) => event === 'pre_impact')?.alert;
  return panel(
    'How it was decided',
    facts(
      [
        warning && ['Warning', decidedBy(warning)],
        [title(alert.type), decidedBy(alert)],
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

/** @type {View} */
export function incidentView(hub, signal, id) {
  const route = path`incidents/${id}`;
  const [top, side, bottom] = [
    h('div', { class: 'stack' }),
    h('div', { class: 'stack' }),
    h('div'),
  ];
  const motion = motionPanel(signal);
  const columns = h(
    'div',
    { class: 'columns' },
    h('div', { class: 'stack' }, motion.element, bottom),
    side,
  );

  /** @type {?Incident} */
  let incident = null;
  let rows = null;
  let loadFailure = null;
  let actionFailure = null;

  /** A call for help has no motion, and no rule decided it. */
  const sensed = () => incident?.type !== 'help';

  async function act(work) {
    actionFailure = await work.then(
      () => null,
      (error) => `That did not work: ${error.message}.`,
    );
    await load();
  }

  function review() {
    const verdict = (label, value) =>
      button(label, () => act(post(`${route}/verdict`, { verdict: value })), {
        'aria-pressed': String(incident.verdict === value),
      });
    const save = (label, suffix, type) =>
      button(label, () => act(download(route + suffix, `${incident.type}-${id}.${type}`)));
    return panel(
      'Was it real?',
      h('div', { class: 'row' }, verdict('Real', 'real'), verdict('False alarm', 'false')),
      hint('A false alarm is closed, and no longer counts as a fall or near-fall.'),
      h(
        'div',
        { class: 'row' },
        rows?.length > 0 && save('Download motion', '/clip.csv', 'csv'),
        save('Download record', '', 'json'),
      ),
      problem(actionFailure),
    );
  }

  function draw() {
    const name = incident ? `${title(incident.type)}: ${incident.resident_name}` : 'Incident';
    columns.hidden = !incident;
    motion.element.hidden = !sensed();
    render(
      top,
      h(
        'div',
        { class: 'spread' },
        h(
          'div',
          {},
          heading(name),
          incident && h('p', { class: 'row' }, moment(incident.time), standing(incident)),
        ),
        incident && incident.state !== 'resolved' && answers(hub, [incident]),
      ),
      problem(loadFailure),
      incident && sensed() && figures(incident.alert),
    );
    if (incident) {
      render(side, review(), sensed() && decision(incident));
      render(bottom, timelinePanel(incident));
    }
  }

  async function loadClip() {
    if (!rows || new Date(hub.status?.hub.time) - new Date(incident.time) < CLIP_GROWS_MS) {
      const clip = await get(`${route}/clip`).catch((error) =>
        error.status === 404 ? { samples: [] } : Promise.reject(error),
      );
      rows = clip.samples;
      motion.show(incident, rows);
    }
  }

  async function load() {
    try {
      incident = await get(route);
      if (sensed()) {
        await loadClip();
      }
      loadFailure = null;
    } catch (error) {
      loadFailure = `The incident could not be read: ${error.message}.`;
    }
    draw();
  }

  hub.watch(draw, signal);
  hub.addEventListener('incident', load, { signal });
  repeat(load, RELOAD_MS, signal);
  return h('div', { class: 'stack' }, top, columns);
}
