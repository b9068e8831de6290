// Each recording's picture, drawn when it is opened.

import { byId, h } from '../common/dom.js';
import { count, duration } from '../common/format.js';
import { badge } from '../common/parts.js';
import { traceView } from '../widgets/trace.js';

/** @typedef {{name: string, notes: string[], start?: string, dated?: boolean, trace?: import('../widgets/trace.js').Trace}} Recording */

const OPEN_AT_FIRST = 3;

/** @param {number} index */
export const linkToRecording = (index) => `#recording-${index + 1}`;

function openLinked() {
  const linked = byId(location.hash.slice(1));
  linked?.setAttribute('open', '');
  linked?.scrollIntoView();
}

/** @param {Recording['trace']} trace */
function outline({ seconds, placement, alerts }) {
  const falls = alerts.filter(({ decision }) => decision.type === 'fall').length;
  return ` ${duration(seconds)}, ${placement}, ${count(alerts.length, 'alert')}, ${count(falls, 'fall')}`;
}

/** @param {{recordings: Recording[], view: string}} results @param {AbortSignal} signal */
export function recordings({ recordings: all, view }, signal) {
  window.addEventListener('hashchange', openLinked);
  setTimeout(openLinked);
  return all.map((recording, index) => {
    const { name, notes, trace } = recording;
    const element = h(
      'details',
      { class: 'panel', id: linkToRecording(index).slice(1), open: !trace || (view === 'replay' && index < OPEN_AT_FIRST) },
      h('summary', {}, h('h2', {}, name), trace && outline(trace)),
      notes.map((note) => h('p', {}, badge('warn', note))),
    );
    element.addEventListener('toggle', () => trace && element.append(traceView(trace, signal, recording)), { once: true });
    return element;
  });
}
