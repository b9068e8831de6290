// Keeps the token in the browser's storage. It is only ever sent in a header.
//
// Each tab keeps its own token, and a new tab starts with the one that stays signed in. The device
// has a record of each token that is signed in. Signing out removes it, and a tab's token counts
// only while its record is there, which also reaches a tab that was asleep or on another site.

import { device, PREFIX, tab } from './storage.js';

/** @import {Session} from './types.js' */
/** @typedef {{id: string, resident?: string}} SignIn `resident` is that of a sensor's token */

/** Named by a 32-bit FNV-1a hash, since a token that is for one tab must not stay on the device. */
function keyOf(value) {
  const mix = (hash, letter) => Math.imul(hash ^ letter.charCodeAt(0), 0x01000193) >>> 0;
  return `sign-in-${[...(value ?? '')].reduce(mix, 0x811c9dc5)}`;
}

/** @param {?string} value a token @returns {?SignIn} */
const recordOf = (value) => JSON.parse(device.get(keyOf(value)));

/** Empty in a tab that has signed out, which must not go on as whoever stays signed in. */
let token = tab.get('token') ?? device.get('token');

/** Of the record that this tab has joined. */
let signInId = tab.get('sign-in');

const signedOut = () => signInId !== null && signInId !== recordOf(token)?.id;

function join() {
  if (token) {
    signInId = recordOf(token)?.id ?? null;
    tab.set('token', token);
    tab.set('sign-in', signInId);
  }
}

function leaveTab() {
  tab.set('token', device.get('token') ? '' : null);
  tab.set('sign-in', null);
}

if (signedOut()) {
  leaveTab();
  [token, signInId] = [null, null];
} else {
  join();
}

export const currentToken = () => token || null;

/** What the hub last said of this tab's token, for when it cannot be asked. */
export const lastSignIn = () => recordOf(token);

/** Notes that the hub has accepted this tab's token. @param {Session} session */
export function keepSession({ resident }) {
  if (!signedOut()) {
    const id = recordOf(token)?.id ?? String(Math.random());
    device.set(keyOf(token), JSON.stringify({ id, resident }));
    join();
  }
}

/** @param {string} value @param {Session} session @param {boolean} lasting whether it outlives this tab */
export function keepToken(value, session, lasting) {
  [token, signInId] = [value, null];
  keepSession(session);
  // A resident's tablet must start as their screen, whoever else has used it.
  const residents = recordOf(device.get('token'))?.resident;
  if (lasting && (session.resident || !residents)) {
    device.set('token', value);
  }
}

/** The page still has the token until it is left, for what it sends on the way out. */
export function forgetToken() {
  if (device.get('token') === token) {
    device.set('token', null);
  }
  device.set(keyOf(token), null);
  leaveTab();
}

/** @param {() => void} listener called when this tab's token has been signed out elsewhere */
export function onSignOut(listener) {
  const check = () => signedOut() && listener();
  window.addEventListener('storage', ({ key }) => key === PREFIX + keyOf(token) && check());
  // Back can bring a page out of memory, where it heard nothing.
  window.addEventListener('pageshow', check);
  check();
}
