// Shows the screen that the address names, such as #/incident/ID.

import { h, render } from './dom.js';
import { historyView } from './history.js';
import { incidentView } from './incident.js';
import { installerView } from './installer.js';
import { nowView } from './now.js';

const SCREENS = [
  { id: 'now', name: 'Now', view: nowView },
  { id: 'history', name: 'History', view: historyView },
  { id: 'installer', name: 'Installer', view: installerView, role: 'admin' },
  { id: 'incident', name: 'Incident', view: incidentView, under: 'history' },
];

/**
 * @param {HTMLElement} place
 * @param {HTMLElement} nav
 * @param {import('./hub.js').Hub} hub
 * @returns {() => string} the name of the screen in view
 */
export function route(place, nav, hub) {
  const allowed = SCREENS.filter(({ role }) => !role || role === hub.session.role);
  let leaving = new AbortController();
  let screen;

  function show() {
    const [, id, argument = ''] = location.hash.split('/');
    screen = allowed.find((each) => each.id === id) ?? allowed[0];
    leaving.abort();
    leaving = new AbortController();
    place.replaceChildren(screen.view(hub, leaving.signal, argument));
    const link = (each) =>
      h(
        'a',
        { href: `#/${each.id}`, 'aria-current': each.id === (screen.under ?? screen.id) && 'page' },
        each.name,
      );
    render(nav, allowed.filter(({ under }) => !under).map(link));
  }

  window.addEventListener('hashchange', () => {
    show();
    hub.changed();
    window.scrollTo(0, 0);
    place.querySelector('h1')?.focus({ preventScroll: true });
  });
  show();
  return () => screen.name;
}
