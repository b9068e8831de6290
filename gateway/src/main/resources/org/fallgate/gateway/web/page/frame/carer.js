// Wires together the page that carers and installers see.

import { raiseAlarms } from '../alarm/alarm.js';
import { refusalBanners } from '../alarm/close-forms.js';
import { advanceCloses } from '../alarm/closing.js';
import { byId, render } from '../common/dom.js';
import { minute } from '../common/format.js';
import { button, hint } from '../common/parts.js';
import { followSignOuts, signOut } from '../common/sign-in.js';
import { Sound } from '../common/sound.js';
import { Hub } from '../hub/hub.js';
import { upkeepBanners, urgentBanners } from '../widgets/banners.js';
import { guardTaps } from '../widgets/taps.js';
import { showDemo } from './demo.js';
import { route } from './router.js';

/** What a glance at the browser's tab should tell. @param {Hub} hub @param {string} screen */
function headline(hub, screen) {
  const [first] = hub.residents;
  if (first?.situation.alarm) {
    return `${first.situation.headline.toUpperCase()}: ${first.name}`;
  }
  return ['live', 'connecting'].includes(hub.contact) ? screen : 'NOT WATCHING';
}

/** @param {import('../common/types.js').Session} session */
export function showHome(session) {
  guardTaps();
  followSignOuts();
  const hub = new Hub(session);
  const sound = new Sound(() => hub.changed());
  hub.start();
  hub.watch(() => advanceCloses(hub, document.hidden));
  window.addEventListener('pagehide', () => advanceCloses(hub, true));
  raiseAlarms(byId('alarm'), hub, sound);
  const screen = route(byId('view'), byId('nav'), hub);
  showDemo(byId('demo'), hub);

  hub.watch(() => {
    const name = hub.status?.hub.name ?? 'Fallgate';
    document.title = `${headline(hub, screen())} · ${name}`;
    render(byId('banners'), urgentBanners(hub, sound), refusalBanners(hub), upkeepBanners(hub));
    render(byId('hub-name'), name);
    // The hub's time, so that a frozen screen shows a wrong clock.
    render(byId('clock'), hub.contact === 'live' && minute(hub.status.hub.time));
    render(
      byId('footer'),
      hub.session.carer && hint(`Signed in as ${hub.session.carer}`),
      button('Test the sound', () => sound.test()),
      !hub.session.open && button('Sign out', signOut),
    );
  });
}
