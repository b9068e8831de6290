// Wires the page together.

import { raiseAlarms } from './alarm.js';
import { upkeepBanners, urgentBanners } from './banners.js';
import { showDemo } from './demo.js';
import { byId, render } from './dom.js';
import { minute } from './format.js';
import { Hub } from './hub.js';
import { button } from './parts.js';
import { route } from './router.js';
import { signIn, signOut } from './sign-in.js';
import { Sound } from './sound.js';

/** The browser grants this only over HTTPS or on localhost, and takes it back from a hidden tab. */
function keepScreenOn() {
  if (!document.hidden) {
    navigator.wakeLock?.request().catch(() => null);
  }
}

/** What a glance at the browser's tab should tell. @param {Hub} hub @param {string} screen */
function headline(hub, screen) {
  const fall = hub.falls.find(({ state }) => state === 'open');
  if (fall) {
    return `${fall.type === 'help' ? 'HELP' : 'FALL'}: ${hub.nameOf(fall.resident)}`;
  }
  return ['live', 'connecting'].includes(hub.contact) ? screen : 'NOT WATCHING';
}

const hub = new Hub(await signIn(byId('view')));
const sound = new Sound(() => hub.changed());
hub.start();
raiseAlarms(byId('alarm'), hub, sound);
const screen = route(byId('view'), byId('nav'), hub);
showDemo(byId('demo'), hub);

hub.watch(() => {
  const name = hub.status?.hub.name ?? 'Fallgate';
  document.title = `${headline(hub, screen())} · ${name}`;
  render(byId('banners'), urgentBanners(hub, sound), upkeepBanners(hub));
  render(byId('hub-name'), name);
  // The hub's time, so that a frozen screen shows a wrong clock.
  render(byId('clock'), hub.contact === 'live' && minute(hub.status.hub.time));
  render(
    byId('footer'),
    button('Test the sound', () => sound.test()),
    !hub.session.open && button('Sign out', signOut),
  );
});

keepScreenOn();
document.addEventListener('visibilitychange', keepScreenOn);
