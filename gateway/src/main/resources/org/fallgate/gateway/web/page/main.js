// Starts the carers' page, or one resident's screen.

import { address, chosen } from './address.js';
import { showHome } from './carer.js';
import { byId } from './dom.js';
import { showResident } from './resident.js';
import { signIn } from './sign-in.js';
import { guardTaps } from './taps.js';

/** The browser grants this only over HTTPS or on localhost, and takes it back from a hidden tab. */
function keepScreenOn() {
  if (!document.hidden) {
    navigator.wakeLock?.request().catch(() => null);
  }
}

guardTaps();
const session = await signIn(byId('view'));

/** A sensor's token shows its own resident, whatever the address says. */
const resident = () =>
  session.resident ?? (address().screen === 'resident' ? chosen('resident') : '');

const shown = resident();
window.addEventListener('hashchange', () => resident() !== shown && location.reload());
if (shown) {
  showResident(byId('view'), shown);
} else {
  showHome(session);
}

keepScreenOn();
document.addEventListener('visibilitychange', keepScreenOn);
