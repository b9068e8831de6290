// History: what happened in a period, to one resident or to all.

import { chosen, query } from '../common/address.js';
import { get } from '../common/api.js';
import { h, render } from '../common/dom.js';
import { day } from '../common/format.js';
import { button, hint, panel, problem } from '../common/parts.js';
import { loader } from '../hub/loader.js';
import { alertRow, incidentRow } from '../widgets/feed.js';
import { nameAmong, residentsOnRecord } from '../widgets/resident-choice.js';
import { dayCharts } from './day-charts.js';
import { countsTable, FIGURES_TIMEOUT_MS, periodHeader, periodQuery, totals } from './figures.js';
import { stripsPanel } from './strips.js';
import { walkingPanel } from './walking.js';

const PAGE = 20;

/** The most that the API lists at once. */
const MAX_LISTED = 500;

/** @type {import('../common/types.js').View} */
export function historyView(hub, signal) {
  const [top, numbers, lists] = [h('div', { class: 'stack' }), h('div'), h('div', { class: 'columns even' })];
  const charts = dayCharts(signal);
  const perDay = panel(
    'Per day',
    charts.figures,
    h('details', {}, h('summary', {}, 'As a table'), numbers),
  );
  const walking = walkingPanel(signal);
  const strips = h('div');
  let limit = PAGE;
  let drawn = null;

  async function read() {
    const resident = chosen('resident');
    const figures = await get(`report?${periodQuery()}`, { timeoutMs: FIGURES_TIMEOUT_MS });
    const newest = query({ resident, before: figures.end, limit: String(limit) });
    const inPeriod = (all) => all.filter(({ time }) => new Date(time) >= new Date(figures.start));
    const [incidents, alerts] = await Promise.all([
      get(`incidents?type=all&${newest}`).then(inPeriod),
      get(`alerts?${newest}`).then(inPeriod),
    ]);
    return { figures, incidents, alerts, asked: limit };
  }

  const loaded = loader(hub, signal, periodQuery, read);
  const residents = residentsOnRecord(hub, signal);

  function more() {
    limit = Math.min(MAX_LISTED, limit * 2);
    loaded.load();
  }

  /** @param {string} name @param {HTMLElement[]} rows @param {number} asked */
  const list = (name, rows, asked) =>
    panel(
      name,
      rows.length > 0 ? h('ul', { class: 'feed' }, rows) : hint('None in this period.'),
      rows.length >= asked &&
        (asked < MAX_LISTED
          ? h('p', {}, button('Show older', more))
          : hint('For older ones, choose one resident or earlier dates.')),
    );

  function draw() {
    const { data, failure } = loaded.current();
    render(
      top,
      periodHeader(hub, 'History', residents(), data?.figures),
      problem(failure && `The history could not be read: ${failure}.`),
      data ? totals(data.figures) : !failure && hint('Reading…'),
    );
    perDay.hidden = !data;
    const names = residents()?.map(({ name }) => name).join();
    if (drawn?.data === data && drawn?.names === names) {
      return;
    }
    drawn = { data, names };
    if (data) {
      charts.show(data.figures.days);
      const rows = data.figures.days.map((each) => [day(each.date), each]);
      render(numbers, countsTable('Each day', 'Day', rows.reverse()));
    }
    walking.show(data?.figures.days);
    render(strips, data && stripsPanel(data.figures));
    const alertLine = (alert) => alertRow(alert, nameAmong(alert.resident, residents()) ?? 'The hub');
    render(
      lists,
      data && [
        list('Incidents', data.incidents.map(incidentRow), data.asked),
        list('Other alerts', data.alerts.map(alertLine), data.asked),
      ],
    );
  }

  hub.watch(draw, signal);
  return h('div', { class: 'stack' }, top, perDay, walking.element, strips, lists);
}
