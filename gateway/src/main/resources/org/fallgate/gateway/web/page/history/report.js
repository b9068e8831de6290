// Report: a period's figures for a manager or a doctor, on screen or on paper.

import { download, get } from '../common/api.js';
import { h, render } from '../common/dom.js';
import { date, duration, number, OUTCOMES } from '../common/format.js';
import { button, hint, panel, problem, table } from '../common/parts.js';
import { loader } from '../hub/loader.js';
import { residentsOnRecord } from '../widgets/resident-choice.js';
import { countsTable, FIGURES_TIMEOUT_MS, periodHeader, periodQuery, totals } from './figures.js';
import { stripsPanel } from './strips.js';
import { walkingPanel } from './walking.js';

/** @import {Figures, View} from '../common/types.js' */

const BLOCK_HOURS = 3;

/** @param {Figures} figures */
function responses(figures) {
  const row = (name, { count, median_seconds: median, longest_seconds: longest }) => [
    name,
    ...[median, longest].map((seconds) => (count > 0 ? duration(seconds) : '–')),
    number(count, 0),
  ];
  return panel(
    'How long it took',
    table(
      'How long it took',
      ['Time', 'Median', 'Longest', 'Measured'],
      [
        row('To answer', figures.time_to_answer),
        row('To arrive', figures.time_to_arrive),
        row('On the floor', figures.time_on_floor),
      ],
    ),
    hint(
      'From the fall or call to the first “I’m coming”, the first “I’m here”, and the moment that ',
      'the sensor saw them get up. An incident without that step is not measured.',
    ),
  );
}

/** @param {Figures} figures */
function outcomes({ outcomes: counts, cancelled }) {
  const names = { ...OUTCOMES, unrecorded: 'Not recorded' };
  const rows = Object.entries(names).map(([id, name]) => [name, number(counts[id], 0)]);
  return panel(
    'Outcomes',
    table('Outcomes', ['Outcome', 'Falls and calls'], rows),
    hint(`The resident said “I’m OK” in ${cancelled} of these.`),
  );
}

/** @param {Figures} figures */
function timeOfDay({ hours }) {
  const clock = (hour) => `${String(hour).padStart(2, '0')}:00`;
  const blocks = Array.from({ length: hours.length / BLOCK_HOURS }, (_, index) => {
    const from = index * BLOCK_HOURS;
    const sum = (field) =>
      hours.slice(from, from + BLOCK_HOURS).reduce((total, hour) => total + hour[field], 0);
    return { from, sums: ['falls', 'calls_for_help', 'near_falls'].map(sum) };
  });
  const bar = (value, column) => {
    const max = Math.max(1, ...blocks.map(({ sums }) => sums[column]));
    return h('span', { class: 'bar' }, h('progress', { value, max, 'aria-hidden': 'true' }), number(value, 0));
  };
  const row = ({ from, sums }) => [`${clock(from)}–${clock(from + BLOCK_HOURS)}`, ...sums.map(bar)];
  return panel(
    'Time of day',
    table('Time of day', ['Hours', 'Falls', 'Calls for help', 'Near-falls'], blocks.map(row)),
  );
}

/** @param {Figures} figures */
const sections = (figures) => [
  totals(figures),
  h('div', { class: 'columns even' }, responses(figures), outcomes(figures)),
  timeOfDay(figures),
  stripsPanel(figures),
  figures.residents.length > 1 &&
    panel(
      'Each resident',
      countsTable(
        'Each resident',
        'Resident',
        figures.residents.map((resident) => [resident.name, resident]),
      ),
    ),
  hint(
    'A false alarm counts nowhere else. Hours covered are those in which the sensor was worn and ',
    'reporting; a fall at any other time is not in these figures. “Not answered” counts the falls ',
    'and calls that nobody answered, arrived at or closed.',
  ),
];

/** @type {View} */
export function reportView(hub, signal) {
  const [top, body] = [h('div', { class: 'stack' }), h('div', { class: 'stack' })];
  const slow = { timeoutMs: FIGURES_TIMEOUT_MS };
  const loaded = loader(hub, signal, periodQuery, () => get(`report?${periodQuery()}`, slow));
  const residents = residentsOnRecord(hub, signal);
  const walking = walkingPanel(signal);
  let drawn = null;
  let unsaved = null;

  async function save() {
    unsaved = await download(`report.csv?${periodQuery()}`, null, slow).then(
      () => null,
      (error) => `The rows could not be read: ${error.message}.`,
    );
    draw();
  }

  function draw() {
    const { data, failure } = loaded.current();
    if (data !== drawn) {
      drawn = data;
      unsaved = null;
      render(body, data && sections(data));
      walking.show(data?.days);
    }
    render(
      top,
      periodHeader(hub, 'Report', residents(), data),
      problem(failure ? `The report could not be read: ${failure}.` : unsaved),
      data
        ? h(
            'div',
            { class: 'spread' },
            h('p', {}, `${hub.status?.hub.name ?? ''}, ${date(data.from)} to ${date(data.to)} (${data.timezone})`),
            h(
              'div',
              { class: 'row controls' },
              button('Print', () => window.print()),
              button('Download CSV', save),
            ),
          )
        : !failure && hint('Reading…'),
    );
  }

  hub.watch(draw, signal);
  return h('div', { class: 'stack' }, top, body, walking.element);
}
