// What is wrong with the page or the hub itself, said above every screen and inside the alarm.

import { h } from '../common/dom.js';
import { moment } from '../common/format.js';
import { icon } from '../common/icons.js';
import { button } from '../common/parts.js';
import { signOut } from '../common/sign-in.js';

/** @import {Hub} from '../hub/hub.js' */
/** @import {Sound} from '../common/sound.js' */

export function banner(key, tone, symbol, headline, text, action) {
  return h(
    'div',
    { class: `banner ${tone}`, role: 'alert', 'data-key': key },
    icon(symbol),
    h('p', {}, h('strong', {}, headline), ' ', text),
    action,
  );
}

/** @param {Hub} hub */
function contactBanner({ contact, status }) {
  const loud = (...text) => banner(contact, 'loud', 'alarm', ...text);
  switch (contact) {
    case 'lost':
      return loud(
        'No connection to the hub.',
        `New falls will not show here. ${status ? `Last contact: ${moment(status.hub.time)}. ` : ''}` +
          'Check its power and the network; the page keeps trying.',
      );
    case 'refused':
      return loud(
        'The hub no longer accepts this page.',
        'New falls will not show here.',
        button('Sign in again', signOut),
      );
    case 'stalled':
      return status.hub.stalled.includes('detection')
        ? loud('The hub has stopped detecting falls.', 'Restart it, and check on everyone.')
        : loud('The hub has stopped sending alerts.', 'Restart it, and check its disk.');
    case 'silent':
      return loud('Live alerts are not arriving.', 'A fall may show late. The page keeps trying.');
    default:
      return null;
  }
}

/** @param {Hub} hub @param {Sound} sound */
export function urgentBanners(hub, sound) {
  return [
    contactBanner(hub),
    !sound.armed &&
      banner(
        'sound',
        'caution',
        'muted',
        'Sound is off.',
        'A fall will make no noise here until you turn it on.',
        // Any press arms the sound; this one is for those who look for a button.
        button('Turn sound on', () => hub.changed()),
      ),
  ];
}

/** @param {Hub} hub */
export function upkeepBanners({ status, session }) {
  const quiet = (key, ...text) => banner(key, 'warn', 'warn', ...text);
  return [
    status?.hub.storage_problem &&
      quiet('storage', 'The hub cannot save incidents.', status.hub.storage_problem),
    status?.hub.self_test?.passed === false &&
      quiet('self-test', 'The hub failed its self-test.', status.hub.self_test.detail),
    status?.hub.config_error &&
      session.role === 'admin' &&
      quiet('config', 'The saved config was refused.', status.hub.config_error.message),
    status?.hub.compiling &&
      session.role === 'admin' &&
      banner('compiling', 'note', 'note', 'The rules are compiling.', 'The old ones run meanwhile.'),
    status?.hub.restart_needed?.length > 0 &&
      session.role === 'admin' &&
      quiet('restart', 'An edit needs a restart.', status.hub.restart_needed.join(', ')),
    status?.hub.rule_error &&
      !status.hub.config_error &&
      session.role === 'admin' &&
      quiet(
        'rules',
        'A rule has an error.',
        h('a', { href: '#/installer' }, 'See the Installer page'),
      ),
  ];
}
