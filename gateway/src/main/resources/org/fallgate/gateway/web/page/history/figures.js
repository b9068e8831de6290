// What History and Report share: the period, and the hub's figures for it.

import { choose, chosen, query } from '../common/address.js';
import { h } from '../common/dom.js';
import { number } from '../common/format.js';
import { choice, facts, table } from '../common/parts.js';
import { headingFor, residentChoice, unknownResident } from '../widgets/resident-choice.js';

/** @import {Counts, Figures} from '../common/types.js' */
/** @import {Hub} from '../hub/hub.js' */
/** @import {Listed} from '../widgets/resident-choice.js' */

/** A year of a ward takes a small computer some seconds. */
export const FIGURES_TIMEOUT_MS = 60_000;

const DATES = 'dates';
const PERIODS = ['7', '30', '90', '365'].map((id) => ({ id, name: `${id} days` }));
const COLUMNS = ['Falls', 'Calls for help', 'Near-falls', 'False alarms', 'Hours covered'];

/** The choices in the address, as the API takes them. */
export const periodQuery = () =>
  query({
    resident: chosen('resident'),
    from: chosen('from'),
    to: chosen('to'),
    days: chosen('from') ? '' : chosen('days') || '30',
  });

/** @param {Hub} hub @param {Figures} [figures] */
function dateChoices(hub, figures) {
  const change = (changes) => {
    choose(changes);
    hub.changed();
  };
  const days = chosen('from') ? DATES : chosen('days') || '30';
  const periods = [
    ...PERIODS,
    ...(days === DATES || PERIODS.some(({ id }) => id === days) ? [] : [{ id: days, name: `${days} days` }]),
    { id: DATES, name: 'Between dates' },
  ];
  const today = new Date().toISOString().slice(0, 10);
  const date = (label, name) =>
    h(
      'label',
      { class: 'choice', 'data-key': name },
      label,
      h('input', {
        type: 'date',
        value: chosen(name),
        onchange: ({ target }) => target.value && change({ [name]: target.value }),
      }),
    );
  return [
    choice('Period', periods, days, (id) =>
      change(
        id === DATES
          ? { days: '', from: figures?.from ?? today, to: figures?.to ?? today }
          : { days: id, from: '', to: '' },
      ),
    ),
    days === DATES && [date('From', 'from'), date('To', 'to')],
  ];
}

/** @param {Hub} hub @param {string} screen @param {?Listed[]} residents @param {Figures} [figures] */
export function periodHeader(hub, screen, residents, figures) {
  const id = chosen('resident');
  const options = [{ id: '', name: 'All residents' }, ...(residents ?? hub.status?.residents ?? [])];
  return [
    h(
      'div',
      { class: 'spread', 'data-key': 'header' },
      headingFor(screen, id, options),
      h('div', { class: 'row controls' }, residentChoice(hub, id, options), dateChoices(hub, figures)),
    ),
    unknownResident(hub, residents),
  ];
}

/** @param {Counts} counts */
const cells = (counts) => [
  ...[counts.falls, counts.calls_for_help, counts.near_falls, counts.false_alarms].map((amount) =>
    number(amount, 0),
  ),
  number(counts.hours_covered, 1),
];

/** @param {Figures} figures */
export const totals = ({ total, unanswered }) =>
  facts(
    [
      ...cells(total).map((cell, index) => [COLUMNS[index], cell]),
      ['Not answered', number(unanswered, 0)],
    ],
    'tiles',
  );

/** @param {string} name @param {string} first its first column @param {[string, Counts][]} rows */
export const countsTable = (name, first, rows) =>
  table(
    name,
    [first, ...COLUMNS],
    rows.map(([label, counts]) => [label, ...cells(counts)]),
  );
