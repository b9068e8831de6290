// History: falls and near-falls per day, beside the hours in which they could have been noticed.

import { get, path } from './api.js';
import { bars, Chart, colour, figure } from './chart.js';
import { h, render } from './dom.js';
import { incidentRow } from './feed.js';
import { count, day, number } from './format.js';
import { button, choice, facts, heading, hint, panel, problem, table } from './parts.js';
import { chosenResident, residentChoice } from './resident-choice.js';
import { repeat } from './timing.js';

/** @typedef {{date: string, falls: number, near_falls: number, false_alarms: number, hours_covered: number}} Day */

const PERIODS = ['7', '30', '90'].map((id) => ({ id, name: `${id} days` }));
const RELOAD_MS = 30_000;
const PAGE = 20;

/** The most that the API lists at once. */
const MAX_LISTED = 500;

/** @param {Day[]} days @param {keyof Day} field */
const total = (days, field) => days.reduce((sum, each) => sum + each[field], 0);

/** @param {Day[]} days */
function totals(days) {
  return facts(
    [
      ['Falls', total(days, 'falls')],
      ['Near-falls', total(days, 'near_falls')],
      ['False alarms', total(days, 'false_alarms')],
      ['Hours covered', number(total(days, 'hours_covered'), 1)],
    ],
    'tiles',
  );
}

/** @param {Day[]} days */
function daysTable(days) {
  const row = (each) => [
    day(each.date),
    each.falls,
    each.near_falls,
    each.false_alarms,
    number(each.hours_covered, 1),
  ];
  const columns = ['Day', 'Falls', 'Near-falls', 'False alarms', 'Hours covered'];
  return table('Each day', columns, days.map(row).reverse());
}

/** @param {AbortSignal} signal @returns {{figures: HTMLElement[], show: (days: Day[]) => void}} */
function dayCharts(signal) {
  let dates = [];
  const chart = (height, y, range, series) =>
    new Chart(
      {
        height,
        x: {
          incrs: [1, 2, 7, 14, 28],
          space: 64,
          grid: { show: false },
          values: (plot, ticks) =>
            ticks.map((tick) => (dates.at(tick - 1) ? day(dates.at(tick - 1)) : '')),
        },
        y,
        padding: [12, 24, 0, 0],
        scales: {
          x: { time: false, range: (plot, min, max) => [min - 0.6, max + 0.6] },
          y: { range },
        },
        series,
      },
      signal,
    );
  const bar = (align, size, stroke, fill) => ({
    paths: bars({ align, size: [size, 48] }),
    width: 1.5,
    stroke: colour(stroke),
    fill: colour(fill),
  });
  const events = chart(
    220,
    { incrs: [1, 2, 5, 10, 20, 50, 100] },
    (plot, min, max) => [0, Math.max(3, max)],
    [bar(-1, 0.4, '--alarm', '--alarm'), bar(1, 0.4, '--series', '--surface')],
  );
  const hours = chart(
    150,
    { incrs: [6, 12] },
    [0, 24],
    [bar(0, 0.8, '--second-series', '--second-series')],
  );
  const key = (kind, name) => h('span', { class: `key ${kind}` }, name);
  return {
    figures: [
      figure([key('solid', 'Falls'), key('hollow', 'Near-falls')], events),
      figure('Hours covered: the sensor was worn and reporting', hours),
    ],
    show(days) {
      dates = days.map(({ date }) => date);
      // Today is 0, so that it always has a tick.
      const offsets = days.map((each, index) => index + 1 - days.length);
      const column = (field) => days.map((each) => each[field] || null);
      const sums = `${count(total(days, 'falls'), 'fall')} and ${count(total(days, 'near_falls'), 'near-fall')}`;
      events.show(
        [offsets, column('falls'), column('near_falls')],
        `${sums}; the table below has each day.`,
      );
      hours.show(
        [offsets, column('hours_covered')],
        'Hours covered; the table below has each day.',
      );
    },
  };
}

/** @type {import('./types.js').View} */
export function historyView(hub, signal) {
  const [top, numbers, list] = [h('div', { class: 'stack' }), h('div'), h('div')];
  const charts = dayCharts(signal);
  const perDay = panel(
    'Per day',
    charts.figures,
    h('details', {}, h('summary', {}, 'As a table'), numbers),
  );
  let period = '30';
  let limit = PAGE;
  let asked = '';
  let loaded = null;
  let failure = null;

  const question = () => [chosenResident(hub)?.id, period, limit].join(' ');

  async function load() {
    const id = chosenResident(hub)?.id;
    const mine = (asked = question());
    if (!id) {
      return;
    }
    try {
      const [days, incidents] = await Promise.all([
        get(path`residents/${id}/history?days=${period}`),
        get(path`incidents?type=all&resident=${id}&limit=${limit}`),
      ]);
      if (mine === question()) {
        loaded = { id, days, incidents };
        failure = null;
        charts.show(days);
        render(numbers, daysTable(days));
      }
    } catch (error) {
      failure = `The history could not be read: ${error.message}.`;
    }
    draw();
  }

  function incidentList(incidents) {
    const more = () => {
      limit += PAGE;
      draw();
    };
    return panel(
      'Incidents',
      incidents.length > 0
        ? h('ul', { class: 'feed' }, incidents.map(incidentRow))
        : hint('None recorded.'),
      incidents.length >= limit && limit < MAX_LISTED && h('p', {}, button('Show older', more)),
    );
  }

  function draw() {
    if (asked !== question()) {
      load();
    }
    const shown = loaded?.id === chosenResident(hub)?.id ? loaded : null;
    const periodChoice = choice('Period', PERIODS, period, (id) => {
      period = id;
      draw();
    });
    render(
      top,
      h(
        'div',
        { class: 'spread' },
        heading('History'),
        h('div', { class: 'row' }, residentChoice(hub), periodChoice),
      ),
      problem(failure),
      shown && totals(shown.days),
    );
    perDay.hidden = !shown;
    render(list, shown && incidentList(shown.incidents));
  }

  repeat(load, RELOAD_MS, signal);
  hub.watch(draw, signal);
  hub.addEventListener('incident', load, { signal });
  return h('div', { class: 'stack' }, top, perDay, list);
}
