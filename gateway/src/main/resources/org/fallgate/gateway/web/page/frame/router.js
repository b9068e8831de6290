// Shows the screen that the address names, such as #/incident/ID.

import { address, chosen, linkTo } from '../common/address.js';
import { h, render } from '../common/dom.js';
import { historyView } from '../history/history.js';
import { reportView } from '../history/report.js';
import { incidentView } from '../incident/incident.js';
import { installerView } from '../installer/installer.js';
import { nowView } from '../now/now.js';
import { wardView } from '../ward/ward.js';

/** Those with choices take them along from one screen to the next. */
const SCREENS = [
  { id: 'now', name: 'Now', view: nowView },
  { id: 'ward', name: 'Ward', view: wardView },
  { id: 'history', name: 'History', view: historyView, choices: ['resident', 'days', 'from', 'to'] },
  { id: 'report', name: 'Report', view: reportView, choices: ['resident', 'days', 'from', 'to'] },
  { id: 'installer', name: 'Installer', view: installerView, choices: ['resident'] },
  { id: 'incident', name: 'Incident', view: incidentView, under: 'history' },
];

/**
 * @param {HTMLElement} place
 * @param {HTMLElement} nav
 * @param {import('../hub/hub.js').Hub} hub
 * @returns {() => string} the name of the screen in view
 */
export function route(place, nav, hub) {
  let leaving = new AbortController();
  let screen;

  function show() {
    const { screen: id, argument } = address();
    screen = SCREENS.find((each) => each.id === id) ?? SCREENS[0];
    leaving.abort();
    leaving = new AbortController();
    place.replaceChildren(screen.view(hub, leaving.signal, argument));
  }

  function link({ id, name, choices = [] }) {
    const href = linkTo(id, Object.fromEntries(choices.map((each) => [each, chosen(each)])));
    return h('a', { href, 'aria-current': id === (screen.under ?? screen.id) && 'page' }, name);
  }

  window.addEventListener('hashchange', () => {
    show();
    hub.changed();
    window.scrollTo(0, 0);
    place.querySelector('h1')?.focus({ preventScroll: true });
  });
  show();
  hub.watch(() => render(nav, SCREENS.filter(({ under }) => !under).map(link)));
  return () => screen.name;
}
