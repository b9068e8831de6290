// The resident's screen's line to the hub. It knows one resident's state, and nothing else.

import { get, path, post } from '../common/api.js';
import { device } from '../common/storage.js';
import { repeat, sleep, stopwatch } from '../common/timing.js';

/** @import {ResidentState} from '../common/types.js' */

const POLL_MS = 1000;
const TIMEOUT_MS = 4000;
const STALE_MS = 6000;
const CONFIRM_MS = 10_000;

export class ResidentLine {
  /** @type {?ResidentState} */
  state = null;

  /** A call for help has been pressed, and the hub has not yet taken it. */
  helpUnsent = false;

  /** The last "I'm OK" did not reach the hub. */
  cancelFailed = false;

  /** The hub answers, but not to this token. */
  refused = false;

  #id;
  #changed;
  #ageMs = stopwatch();
  #asked = 0;
  #failed = false;
  #cancelAgeMs = () => Infinity;

  /** @param {string} id @param {() => void} changed */
  constructor(id, changed) {
    this.#id = id;
    this.#changed = changed;
  }

  start() {
    repeat(() => this.#refresh(), POLL_MS);
    // Apart from the polls, since one that hangs is just when the screen must change.
    setInterval(this.#changed, POLL_MS / 2);
    if (device.get(this.#callKey)) {
      this.callForHelp();
    }
  }

  get lost() {
    return this.refused || this.#ageMs() > STALE_MS || (this.#failed && !this.state);
  }

  /** The hub took an "I'm OK" a moment ago, and nothing has been asked or called since. */
  get cancelTaken() {
    return this.#cancelAgeMs() < CONFIRM_MS;
  }

  get #callKey() {
    return `call-${this.#id}`;
  }

  /** Of the cancel window, by the hub's clock. */
  get secondsLeft() {
    const { cancel_until: until, time } = this.state;
    return Math.max(0, Math.ceil((Date.parse(until) - Date.parse(time) - this.#ageMs()) / 1000));
  }

  /** Keeps trying until the hub has it, also after a reload or a restart. */
  async callForHelp() {
    if (this.helpUnsent) {
      return;
    }
    this.helpUnsent = true;
    this.#cancelAgeMs = () => Infinity;
    device.set(this.#callKey, 'waiting');
    this.#changed();
    while (!(await this.#send('help'))) {
      await sleep(POLL_MS);
    }
    device.set(this.#callKey, null);
    await this.#refresh();
    this.helpUnsent = false;
    this.#changed();
  }

  /** Never sent again by itself: a late "I'm OK" could cancel another fall. */
  async cancel() {
    const answer = await this.#send('cancel');
    this.cancelFailed = !answer;
    if (answer?.taken) {
      this.#cancelAgeMs = stopwatch();
    }
    await this.#refresh();
  }

  /** @param {'help' | 'cancel'} action @returns {Promise<?object>} null if it did not get through */
  #send(action) {
    return post(path`residents/${this.#id}/${action}`, {}, TIMEOUT_MS).catch(() => null);
  }

  async #refresh() {
    const turn = ++this.#asked;
    const ageMs = stopwatch();
    try {
      const state = await get(path`residents/${this.#id}/state`, { timeoutMs: TIMEOUT_MS });
      if (turn === this.#asked) {
        this.cancelFailed &&= state.incident === this.state?.incident;
        if (state.screen.may_cancel) {
          this.#cancelAgeMs = () => Infinity;
        }
        this.state = state;
        this.#ageMs = ageMs;
        this.refused = false;
      }
    } catch (error) {
      this.#failed = true;
      this.refused = Boolean(error.refused) || error.status === 404;
    }
    this.#changed();
  }
}
