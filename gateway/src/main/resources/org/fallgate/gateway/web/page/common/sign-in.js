// Finds out who the visitor is, asking for a token only if the hub wants one.

import { choose, chosen } from './address.js';
import { get } from './api.js';
import { h, render } from './dom.js';
import { badge, heading, hint, problem } from './parts.js';
import { sleep } from './timing.js';
import { currentToken, forgetToken, keepSession, keepToken, onSignOut } from './token.js';

/** @import {Session} from './types.js' */

const RETRY_MS = 2000;

/** @param {?string} token @returns {Promise<Session>} */
async function identify(token) {
  try {
    return await get('session', { token });
  } catch (error) {
    if (error.status !== 403) {
      throw error;
    }
    const { resident } = await get('resident', { token });
    return { role: 'sensor', resident, open: false, demo: false };
  }
}

/**
 * Asks whose this tab's token is until the hub answers, and throws if it refuses.
 * @param {(error: Error) => void} [waiting] called after each try that failed
 * @returns {Promise<Session>}
 */
export async function currentSession(waiting) {
  for (;;) {
    try {
      const session = await identify(currentToken());
      keepSession(session);
      return session;
    } catch (error) {
      if (error.refused) {
        throw error;
      }
      waiting?.(error);
      await sleep(RETRY_MS);
    }
  }
}

/** @param {HTMLElement} place @returns {Promise<Session>} */
export function signIn(place) {
  return currentSession(({ message }) =>
    render(place, problem(`This page shows no falls yet: ${message}. It keeps trying.`)),
  ).catch((error) => ask(place, error.status === 401 && !currentToken() ? null : reason(error)));
}

/**
 * Takes the token of a sign-in code out of the address. It is after the #, so no server has seen it.
 * @param {HTMLElement} place
 * @returns {Promise<?Session>} null if the address has none
 */
export async function signInFromAddress(place) {
  window.addEventListener('hashchange', () => chosen('token') && location.reload());
  const token = chosen('token');
  if (!token) {
    return null;
  }
  choose({ token: '' });
  try {
    const session = await identify(token);
    keepToken(token, session, true);
    return session;
  } catch (error) {
    return ask(place, reason(error));
  }
}

/** Signs out every tab that has this token, and no other. */
export function signOut() {
  forgetToken();
  location.reload();
}

export function followSignOuts() {
  onSignOut(() => location.reload());
}

/** @param {import('./api.js').ApiError} error */
function reason(error) {
  return error.status === 401
    ? 'The hub does not know that token.'
    : `Not signed in: ${error.message}.`;
}

/** @param {HTMLElement} place @param {?string} firstProblem @returns {Promise<Session>} */
function ask(place, firstProblem) {
  // The field has no name, so even a form sent without this script would not put it in a URL.
  const field = h('input', {
    id: 'token',
    type: 'password',
    autocomplete: 'current-password',
    required: true,
  });
  const lasting = h('input', { type: 'checkbox', checked: true });
  const outcome = h('div', {}, problem(firstProblem));
  return new Promise((resolve) => {
    async function submit(event) {
      event.preventDefault();
      render(outcome);
      const token = field.value.trim();
      if (!/^[ -~]+$/.test(token)) {
        render(outcome, problem('A token has only plain letters, digits and punctuation.'));
        return;
      }
      try {
        const session = await identify(token);
        keepToken(token, session, lasting.checked);
        resolve(session);
      } catch (error) {
        render(outcome, problem(reason(error)));
        field.select();
      }
    }
    place.replaceChildren(
      h(
        'form',
        { class: 'panel sign-in', onsubmit: submit },
        heading('Sign in'),
        h('p', {}, badge('unknown', 'Until then, this page shows no falls.')),
        h('label', { for: 'token' }, 'Token'),
        field,
        hint('Whoever set up the hub can give you one. A resident’s screen takes their sensor’s token.'),
        h('label', { class: 'tick' }, lasting, 'Stay signed in on this device'),
        outcome,
        h('button', { class: 'primary' }, 'Sign in'),
      ),
    );
    field.focus();
  });
}
