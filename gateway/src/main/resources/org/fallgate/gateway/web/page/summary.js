// The whole home in one line, above Now and Ward.

import { assessHome } from './assess.js';
import { h } from './dom.js';
import { icon } from './icons.js';
import { heading } from './parts.js';
import { trouble } from './trouble.js';

/** @param {import('./hub.js').Hub} hub */
export function summary(hub) {
  const { tone, state, advice } = assessHome(hub);
  const failing = hub.status?.channels.some(({ ok }) => !ok);
  return [
    h(
      'div',
      { class: `summary ${tone}`, 'data-key': 'summary' },
      icon(tone),
      h('div', { role: 'status' }, heading(state), advice && h('p', {}, advice)),
    ),
    // The line says only the worst thing, which must not hide the rest.
    (tone === 'alarm' || (failing && hub.contact === 'live')) && trouble(hub),
  ];
}
