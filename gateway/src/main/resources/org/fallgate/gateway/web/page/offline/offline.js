// The pages that replay, evaluate and sweep write. Their results are in the page itself.

import { byId, h } from '../common/dom.js';
import { heading, hint } from '../common/parts.js';
import { evaluation } from './evaluation.js';
import { recordings } from './recordings.js';
import { sweep } from './sweep.js';

const VIEWS = { replay: ['Replay', recordings], evaluate: ['Evaluation', evaluation], sweep: ['Sweep', sweep] };

const results = JSON.parse(byId('results').textContent);
const [name, view] = VIEWS[results.view];
document.title = `${name} · Fallgate`;
const content = h('div', { class: 'stack' }, view(results, new AbortController().signal));
document.querySelector('main').replaceChildren(heading(name), hint(results.setup), content);
