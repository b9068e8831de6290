// Starts the carers' page, or one resident's screen.

import { address, chosen } from '../common/address.js';
import { byId } from '../common/dom.js';
import { currentSession, signIn, signInFromAddress } from '../common/sign-in.js';
import { lastSignIn } from '../common/token.js';
import { showResident } from '../resident/resident.js';

/** The browser grants this only over HTTPS or on localhost, and takes it back from a hidden tab. */
function keepScreenOn() {
  if (!document.hidden) {
    navigator.wakeLock?.request().catch(() => null);
  }
}

/** A sensor's token shows its own resident, whatever the address says. @param {{resident?: string}} who */
const residentOf = (who) => who.resident ?? (address().screen === 'resident' ? chosen('resident') : '');

/** Loaded only now, so that a resident's screen depends on none of it. */
function loadCarersPage() {
  return import('../frame/carer.js').catch(() => {
    window.dispatchEvent(new Event('loadfailed'));
    // The watchdog loads the page again.
    return new Promise(() => {});
  });
}

const invited = await signInFromAddress(byId('view'));

// A resident's button never waits for the hub.
const last = lastSignIn();
const known = last && residentOf(last);
let session = known ? last : (invited ?? (await signIn(byId('view'))));
const shown = residentOf(session);
const follow = () => residentOf(session) !== shown && location.reload();
window.addEventListener('hashchange', follow);

if (shown) {
  showResident(byId('view'), shown);
} else {
  const { showHome } = await loadCarersPage();
  showHome(session);
}
keepScreenOn();
document.addEventListener('visibilitychange', keepScreenOn);

if (known) {
  // The token may have been given to another resident. The screen tells of a refusal itself.
  session = await currentSession().catch(() => session);
  follow();
}
