// A short form over the screen. It is built once, so nothing that is typed into it is redrawn.

import { byId, h, render } from '../common/dom.js';
import { button, problem } from '../common/parts.js';

/** @import {Child} from '../common/dom.js' */

/**
 * @param {string} name
 * @param {string} legend
 * @param {Record<string, string>} labels by value
 * @param {string} [chosen]
 */
export function options(name, legend, labels, chosen) {
  const option = ([value, label]) =>
    h('label', {}, h('input', { type: 'radio', name, value, checked: value === chosen }), label);
  return h('fieldset', {}, h('legend', {}, legend), Object.entries(labels).map(option));
}

/**
 * @param {string} title
 * @param {Child} fields
 * @param {string} action the label of its button
 * @param {(values: Record<string, string>) => unknown} submit if it throws, the form stays open
 */
export function openSheet(title, fields, action, submit) {
  const dialog = byId('sheet');
  const outcome = h('div');
  let busy = false;

  async function onsubmit(event) {
    event.preventDefault();
    if (busy) {
      return;
    }
    busy = true;
    render(outcome);
    try {
      await submit(Object.fromEntries(new FormData(event.target)));
      dialog.close();
    } catch (error) {
      render(outcome, problem(`That did not work: ${error.message}.`));
    }
    busy = false;
  }

  dialog.replaceChildren(
    h(
      'form',
      { class: 'stack', onsubmit },
      h('h2', { id: 'sheet-title', tabindex: -1, autofocus: true }, title),
      fields,
      outcome,
      h(
        'div',
        { class: 'answers' },
        button('Back', () => dialog.close()),
        h('button', { class: 'primary' }, action),
      ),
    ),
  );
  dialog.showModal();
}
