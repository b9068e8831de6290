// Ward: everyone on one wall screen, with those who need someone first.

import { linkTo } from '../common/address.js';
import { h, render } from '../common/dom.js';
import { icon } from '../common/icons.js';
import { nameTag } from '../common/parts.js';
import { sinceNewest } from '../hub/falls.js';
import { summary } from '../widgets/summary.js';
import { steadyOrder } from '../widgets/taps.js';

/** @param {import('../common/types.js').Resident} resident */
function tile(resident) {
  const { tone, headline } = resident.situation;
  return h(
    'li',
    { 'data-key': resident.id },
    h(
      'a',
      { class: `bed ${tone}`, href: linkTo('now', { resident: resident.id }) },
      nameTag('strong', resident.name),
      h('span', { class: 'state' }, icon(tone), headline),
      resident.falls.length > 0 &&
        h('small', {}, [sinceNewest(resident), resident.care?.carer].filter(Boolean).join(' · ')),
    ),
  );
}

/** @type {import('../common/types.js').View} */
export function wardView(hub, signal) {
  const view = h('div', { class: 'wall' });
  const order = steadyOrder();
  hub.watch(() => {
    const residents = order(hub.residents);
    // About half as many columns again as rows, which suits a wide screen.
    view.style.setProperty('--columns', Math.ceil(Math.sqrt(residents.length * 1.5)) || 1);
    render(view, summary(hub.summary), h('ul', { class: 'ward' }, residents.map(tile)));
  }, signal);
  return view;
}
