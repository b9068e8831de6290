// Reads the hub's server-sent events. EventSource can neither send a token nor see pings.

import { request } from '../common/api.js';
import { repeat } from '../common/timing.js';

/** The hub pings every 5 s, so this is two missed pings. */
export const SILENCE_MS = 12_000;

const RETRY_MS = 1000;

/**
 * @typedef {object} Listener
 * @property {() => void} heard anything came, if only a ping
 * @property {(name: string, data: object) => void} event named "incident", or "alert"
 * @property {() => void} broken the stream ended, or was silent for too long
 */

/** Follows the stream for ever, resuming where it broke. @param {Listener} listener */
export function follow(listener) {
  let lastId = '';
  const dispatch = (block) => {
    const field = (name) => block.match(new RegExp(`(?:^|\n)${name}: ([^\n]*)`))?.[1];
    if (field('data')) {
      lastId = field('id');
      listener.event(field('event') ?? 'alert', JSON.parse(field('data')));
    }
  };
  repeat(async () => {
    const route = `events?incidents=true&after=${encodeURIComponent(lastId)}`;
    await read(route, listener.heard, dispatch).then(listener.broken, listener.broken);
  }, RETRY_MS);
}

/** @param {string} route @param {() => void} heard @param {(block: string) => void} dispatch */
async function read(route, heard, dispatch) {
  const connection = new AbortController();
  const watch = () => setTimeout(() => connection.abort(), SILENCE_MS);
  let watchdog = watch();
  try {
    const response = await request(route, { signal: connection.signal });
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    let rest = '';
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      clearTimeout(watchdog);
      watchdog = watch();
      const blocks = (rest + chunk.value).split('\n\n');
      rest = blocks.pop();
      blocks.forEach(dispatch);
      heard();
    }
  } finally {
    clearTimeout(watchdog);
    connection.abort();
  }
}
