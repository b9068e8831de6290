// Ward: everyone on one wall screen, with those who need someone first.

import { linkTo } from './address.js';
import { assessResident, inOrder } from './assess.js';
import { h, render } from './dom.js';
import { icon } from './icons.js';
import { summary } from './summary.js';
import { steadyOrder } from './taps.js';
import { sinceNewest } from './urgency.js';

/** @param {import('./types.js').Resident} resident @param {import('./hub.js').Hub} hub */
function tile(resident, hub) {
  const { tone, state } = assessResident(resident, hub);
  const falls = hub.fallsOf(resident);
  return h(
    'li',
    { 'data-key': resident.id },
    h(
      'a',
      { class: `bed ${tone}`, href: linkTo('now', { resident: resident.id }) },
      h('strong', {}, resident.name),
      h('span', { class: 'state' }, icon(tone), state),
      falls.length > 0 &&
        h('small', {}, [sinceNewest(falls), falls.at(-1).carer].filter(Boolean).join(' · ')),
    ),
  );
}

/** @type {import('./types.js').View} */
export function wardView(hub, signal) {
  const view = h('div', { class: 'wall' });
  const order = steadyOrder();
  hub.watch(() => {
    const residents = inOrder(hub, order);
    // About half as many columns again as rows, which suits a wide screen.
    view.style.setProperty('--columns', Math.ceil(Math.sqrt(residents.length * 1.5)) || 1);
    const tiles = residents.map((resident) => tile(resident, hub));
    render(view, summary(hub), h('ul', { class: 'ward' }, tiles));
  }, signal);
  return view;
}
