// The whole home in one line, and what else a carer must know beside it.

import { h } from '../common/dom.js';
import { icon } from '../common/icons.js';
import { heading } from '../common/parts.js';

/** @import {Summary} from '../common/types.js' */

/** @param {Summary} home */
export const troubleLines = ({ trouble }) =>
  trouble.length > 0 &&
  h(
    'ul',
    { class: 'trouble', 'data-key': 'trouble', 'aria-live': 'polite' },
    trouble.map((line) => h('li', {}, icon('warn'), line)),
  );

/** @param {Summary} home */
export const summary = (home) => [
  h(
    'div',
    { class: `summary ${home.tone}`, 'data-key': 'summary' },
    icon(home.tone),
    h('div', { role: 'status' }, heading(home.headline), home.advice && h('p', {}, home.advice)),
  ),
  troubleLines(home),
];
