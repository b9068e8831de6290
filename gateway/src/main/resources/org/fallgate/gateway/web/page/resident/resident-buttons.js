// The buttons of the resident's screen, for an unsteady hand.

import { h } from '../common/dom.js';
import { button } from '../common/parts.js';
import { signOut } from '../common/sign-in.js';
import { stopwatch } from '../common/timing.js';

const SETTLE_MS = 800;
const SIGN_OUT_OPEN_MS = 30_000;
const SIGN_OUT_WORD = 'out';

/** A click that came from a key or a screen reader, not from a pointer. @param {MouseEvent} click */
const withoutPointer = (click) => click.detail === 0;

/** It acts as the finger lands, so that a hand that slides off has still called. @param {() => void} call */
export const helpButton = (call) =>
  button('Call for help', (click) => withoutPointer(click) && call(), { class: 'help', onpointerdown: call });

/** It acts when a finger that landed on it lifts inside it. A browser makes no click of one that slid. */
export class FineButton {
  #act;

  /** @type {?Element} */
  #shown = null;
  #shownMs = stopwatch();

  /** @param {() => void} act */
  constructor(act) {
    this.#act = act;
  }

  element() {
    return button("I'm OK", (click) => withoutPointer(click) && this.#settled && this.#act(), {
      class: 'fine',
      onpointerdown: (landed) => this.#settled && this.#follow(landed),
    });
  }

  /** Call after each drawing. A press on a button that has just appeared was not aimed at it. */
  survey() {
    const shown = document.querySelector('.fine');
    if (shown !== this.#shown) {
      this.#shown = shown;
      this.#shownMs = stopwatch();
      shown?.animate({ opacity: [0.45, 0.8] }, { id: 'settle', duration: SETTLE_MS });
    }
  }

  get #settled() {
    return this.#shownMs() >= SETTLE_MS;
  }

  /** @param {PointerEvent} landed */
  #follow({ target, pointerId }) {
    target.setPointerCapture(pointerId);
    target.onpointerup = ({ clientX, clientY }) =>
      document.elementFromPoint(clientX, clientY) === target && this.#act();
    target.onlostpointercapture = () => (target.onpointerup = null);
  }
}

/** It takes a typed word, which no slip or resting hand gives, and goes away by itself. */
export class SignOut {
  #changed;
  #openMs = () => Infinity;

  /** @param {() => void} changed */
  constructor(changed) {
    this.#changed = changed;
  }

  element() {
    if (this.#openMs() > SIGN_OUT_OPEN_MS) {
      return button('Sign out', () => this.#open(), { class: 'leave' });
    }
    const onsubmit = (event) => {
      event.preventDefault();
      if (event.target.elements[0].value.trim().toLowerCase() === SIGN_OUT_WORD) {
        signOut();
      }
    };
    // It does not take the focus, since a tablet's keyboard would cover the button for help.
    const field = h('input', { autocomplete: 'off', autocapitalize: 'none', enterkeyhint: 'go' });
    return h('form', { class: 'leave', onsubmit }, h('label', {}, `To sign out, type “${SIGN_OUT_WORD}”, then Enter`, field));
  }

  #open() {
    this.#openMs = stopwatch();
    this.#changed();
  }
}
