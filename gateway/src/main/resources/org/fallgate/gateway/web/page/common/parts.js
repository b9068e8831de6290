// Pieces that several screens share.

import { h } from './dom.js';
import { icon } from './icons.js';

/** @import {Child} from './dom.js' */
/** @import {Tone} from './types.js' */

/** The screen's heading, which takes the focus when the screen opens. @param {...Child} content */
export const heading = (...content) => h('h1', { tabindex: -1 }, content);

/** @param {string} name @param {...Child} content */
export const panel = (name, ...content) =>
  h('section', { class: 'panel', 'data-key': name }, h('h2', {}, name), content);

/** @param {string} label @param {() => void} onclick @param {Record<string, unknown>} [more] */
export const button = (label, onclick, more = {}) =>
  h('button', { type: 'button', 'data-key': label, onclick, ...more }, label);

/** @param {Tone | 'note'} tone @param {...Child} text */
export const badge = (tone, ...text) =>
  h('span', { class: `badge ${tone}` }, icon(tone), h('span', {}, text));

/** Read out as soon as it appears. @param {?string} text */
export const problem = (text) =>
  text && h('p', { class: 'problem', role: 'alert' }, badge('warn', text));

/** @param {...Child} text */
export const hint = (...text) => h('p', { class: 'hint' }, text);

/** A name whose style can shrink it until its longest word fits. @param {string} tag @param {string} name */
export function nameTag(tag, name) {
  const element = h(tag, { class: 'name-tag', 'data-key': name }, name);
  element.style.setProperty('--letters', Math.max(...name.split(/[\s-]/).map((it) => it.length)));
  return element;
}

/** Where to go, and what to know on the way. @param {{location?: string, notes?: string}} resident */
export const whereabouts = ({ location, notes }) =>
  (location || notes) &&
  h('p', { class: 'whereabouts' }, location && h('strong', {}, location), notes && h('span', {}, notes));

/** @param {([string, Child] | false | undefined)[]} pairs @param {string} [kind] */
export function facts(pairs, kind = 'facts') {
  const pair = ([name, value]) => h('div', {}, h('dt', {}, name), h('dd', {}, value));
  return h('dl', { class: kind }, pairs.filter(Boolean).map(pair));
}

/**
 * Each row's first cell is its header. A wide table scrolls sideways, by keyboard too.
 * @param {string} name
 * @param {string[]} columns
 * @param {Child[][]} rows
 */
export function table(name, columns, rows) {
  const row = ([first, ...rest]) =>
    h(
      'tr',
      {},
      h('th', { scope: 'row' }, first),
      rest.map((cell) => h('td', {}, cell)),
    );
  return h(
    'div',
    { class: 'scroll', role: 'group', 'aria-label': name, tabindex: 0 },
    h(
      'table',
      {},
      h(
        'thead',
        {},
        h(
          'tr',
          {},
          columns.map((column) => h('th', { scope: 'col' }, column)),
        ),
      ),
      h('tbody', {}, rows.map(row)),
    ),
  );
}

/**
 * @param {string} label
 * @param {{id: string, name: string}[]} options
 * @param {string} chosen
 * @param {(id: string) => void} choose
 */
export function choice(label, options, chosen, choose) {
  return h(
    'label',
    { class: 'choice', 'data-key': label },
    label,
    h(
      'select',
      { onchange: (event) => choose(event.target.value) },
      options.map(({ id, name }) => h('option', { value: id, selected: id === chosen }, name)),
    ),
  );
}
