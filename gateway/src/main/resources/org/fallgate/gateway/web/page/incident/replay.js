// For the admin: an incident's clip, replayed under the rules that are in force now.

import { get } from '../common/api.js';
import { h, render } from '../common/dom.js';
import { badge, hint, panel } from '../common/parts.js';
import { traceView } from '../widgets/trace.js';

/**
 * @param {string} route the incident's
 * @param {AbortSignal} signal
 * @returns {{element: HTMLElement, show: (type: string, samples: number) => Promise<void>}}
 */
export function replayPanel(route, signal) {
  const [note, place] = [h('div'), h('div')];
  const element = panel('What the rules see', note, place);
  let drawn = 0;
  let ending = new AbortController();
  signal.addEventListener('abort', () => ending.abort());
  element.hidden = true;

  async function show(type, samples) {
    if (samples === drawn) {
      return;
    }
    const trace = await get(`${route}/trace`);
    ending.abort();
    ending = new AbortController();
    render(
      note,
      hint('The clip, replayed under the rules and parameters that are in force now.'),
      !trace.alerts.some(({ decision }) => decision.type === type) &&
        h('p', {}, badge('warn', 'They do not raise this alert from the clip alone. They may have changed, or have used what came before it.')),
    );
    place.replaceChildren(traceView(trace, ending.signal));
    element.hidden = false;
    drawn = samples;
  }

  return { element, show };
}
