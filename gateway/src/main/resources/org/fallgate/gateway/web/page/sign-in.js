// Finds out who the visitor is, asking for a token only if the hub wants one.

import { get } from './api.js';
import { h, render } from './dom.js';
import { badge, heading, hint, problem } from './parts.js';
import { sleep } from './timing.js';
import { currentToken, forgetToken, keepToken } from './token.js';

/** @import {Session} from './types.js' */

const RETRY_MS = 2000;

/** Tells this browser's other tabs of a sign-out. */
const tabs = new BroadcastChannel('fallgate-sign-out');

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

/** @param {HTMLElement} place @returns {Promise<Session>} */
export async function signIn(place) {
  for (;;) {
    try {
      return await identify(currentToken());
    } catch (error) {
      if (error.refused) {
        return ask(place, error.status === 401 && !currentToken() ? null : reason(error));
      }
      render(place, problem(`This page shows no falls yet: ${error.message}. It keeps trying.`));
      await sleep(RETRY_MS);
    }
  }
}

function leave() {
  forgetToken();
  location.reload();
}

export function signOut() {
  tabs.postMessage(null);
  leave();
}

export function followSignOuts() {
  tabs.addEventListener('message', leave);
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
        keepToken(token, lasting.checked);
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
