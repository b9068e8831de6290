// Incident: what happened, how the hub decided, and what was done about it.

import { answers } from '../alarm/answers.js';
import { askForReport } from '../alarm/close-forms.js';
import { closeOf, secondsToUndo, startClose, undo } from '../alarm/closing.js';
import { download, get, path, post } from '../common/api.js';
import { h, render } from '../common/dom.js';
import { moment, OUTCOMES, title } from '../common/format.js';
import { button, heading, hint, panel, problem, whereabouts } from '../common/parts.js';
import { repeat } from '../common/timing.js';
import { standing } from '../widgets/feed.js';
import { decision, timings } from './decision.js';
import { motionPanel } from './motion.js';
import { replayPanel } from './replay.js';
import { closedBy, timelinePanel } from './timeline.js';

/** @import {Incident, Resident, View} from '../common/types.js' */

const RELOAD_MS = 2000;

/** A clip goes on for 10 s after the impact, and is stored a little after that. */
const CLIP_GROWS_MS = 30_000;

/** @param {import('../hub/hub.js').Hub} hub @param {Incident} incident one that is closed */
const outcome = (hub, incident) =>
  panel(
    'Outcome',
    h('p', {}, OUTCOMES[incident.outcome] ?? 'Not recorded.'),
    hint(closedBy(incident)),
    incident.note && h('p', { class: 'note-text' }, incident.note),
    h('p', {}, button('Edit the outcome or note', () => askForReport(hub, incident))),
  );

const missing = () =>
  h(
    'div',
    { class: 'panel' },
    heading('No such incident'),
    h('p', {}, 'The address may be cut short, or the incident may have been removed.'),
    h('p', {}, h('a', { href: '#/history' }, 'See the history')),
  );

/** @type {View} */
export function incidentView(hub, signal, id) {
  if (!id) {
    return missing();
  }
  const route = path`incidents/${id}`;
  const [top, side, bottom] = [
    h('div', { class: 'stack' }),
    h('div', { class: 'stack' }),
    h('div'),
  ];
  const motion = motionPanel(signal);
  const replay = replayPanel(route, signal);
  const columns = h(
    'div',
    { class: 'columns' },
    h('div', { class: 'stack' }, motion.element, bottom),
    side,
  );

  /** @type {?Incident} */
  let incident = null;
  let gone = false;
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

  /** @param {Resident} [resident] whose unresolved fall it is */
  function review(resident) {
    const falls = resident?.falls.filter((fall) => fall.id === id) ?? [];
    const close = closeOf(falls);
    const judge = (value) =>
      resident && value === 'false'
        ? startClose(hub, { ...resident, falls }, { outcome: 'false' })
        : act(post(`${route}/verdict`, { verdict: value }));
    const verdict = (label, value) =>
      button(label, () => judge(value), {
        'aria-pressed': String(incident.verdict === value),
      });
    const save = (label, suffix, type) =>
      button(label, () => act(download(route + suffix, `${incident.type}-${id}.${type}`)));
    return panel(
      'Was it real?',
      h('div', { class: 'row' }, verdict('Real', 'real'), verdict('False alarm', 'false'), verdict('A test', 'test')),
      close?.stage === 'waiting' &&
        h(
          'div',
          { class: 'answers', 'data-key': 'undo' },
          button('Undo', () => undo(hub, close), { class: 'primary' }),
          `Closing in ${secondsToUndo(close)} s.`,
        ),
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
    const resident = hub.residents.find(({ falls }) => falls.some((fall) => fall.id === id));
    columns.hidden = !incident;
    if (gone) {
      render(top, missing());
      return;
    }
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
        resident && answers(hub, resident),
      ),
      incident && whereabouts(incident),
      problem(loadFailure),
      incident && sensed() && timings(incident.alert),
    );
    if (incident) {
      const closed = incident.state === 'resolved' && incident.type !== 'near_fall';
      render(side, closed && outcome(hub, incident), review(resident), sensed() && decision(incident));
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
    if (hub.session.role === 'admin') {
      await replay.show(incident.alert.type, rows.length);
    }
  }

  async function load() {
    try {
      const read = await get(route);
      actionFailure = read.verdict === incident?.verdict ? actionFailure : null;
      incident = read;
      gone = false;
      if (sensed()) {
        await loadClip();
      }
      loadFailure = null;
    } catch (error) {
      gone = error.status === 404;
      incident = gone ? null : incident;
      loadFailure = `The incident could not be read: ${error.message}.`;
    }
    hub.changed();
  }

  hub.watch(draw, signal);
  hub.addEventListener('news', load, { signal });
  repeat(load, RELOAD_MS, signal);
  return h('div', { class: 'stack' }, top, columns, replay.element);
}
