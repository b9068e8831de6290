// Reads what a screen asks for, and never shows the answer to one question under another.

import { repeat, stopwatch } from '../common/timing.js';

const RELOAD_MS = 60_000;

/** A burst of incidents costs the hub one reading, not one each. */
const PAUSE_MS = 1000;

/** A long reading is followed by a pause that is so many times longer. */
const PAUSE_FACTOR = 5;
const RETRY_MS = 5000;

/**
 * @template T
 * @param {import('./hub.js').Hub} hub
 * @param {AbortSignal} signal
 * @param {() => string} question changes whenever something else is to be read
 * @param {() => Promise<T>} read
 * @returns {{current: () => {data?: T, failure?: string}, load: () => void}} what is known of the
 *   present question, and a way to read it again at once
 */
export function loader(hub, signal, question, read) {
  let asked = null;
  let known = {};
  let busy = false;
  let outdated = false;

  async function load() {
    const mine = question();
    known = mine === asked ? known : {};
    asked = mine;
    busy = true;
    outdated = false;
    const tookMs = stopwatch();
    const result = await read().then(
      (data) => ({ data }),
      (error) => ({ failure: error.message }),
    );
    if (mine === asked && !signal.aborted) {
      known = result;
      hub.changed();
      outdated ||= Boolean(result.failure);
      setTimeout(rest, result.failure ? RETRY_MS : Math.max(PAUSE_MS, PAUSE_FACTOR * tookMs()));
    }
  }

  function rest() {
    busy = false;
    if (outdated && !signal.aborted) {
      load();
    }
  }

  function reload() {
    outdated = true;
    if (!busy) {
      load();
    }
  }

  function current() {
    if (asked !== question()) {
      load();
    }
    return known;
  }

  hub.addEventListener('news', reload, { signal });
  repeat(reload, RELOAD_MS, signal);
  return { current, load };
}
