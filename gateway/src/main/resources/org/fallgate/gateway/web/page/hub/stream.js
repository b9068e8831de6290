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

/** @typedef {{id: string, name: string, data: object}} StreamEvent */

/** @returns {(text: string) => StreamEvent[]} gives the events that each piece of text completes */
export function eventParser() {
  let rest = '';
  return (text) => {
    const blocks = (rest + text).split('\n\n');
    rest = blocks.pop();
    return blocks.flatMap((block) => {
      const field = (name) => block.match(new RegExp(`(?:^|\n)${name}: ([^\n]*)`))?.[1];
      const data = field('data');
      return data ? [{ id: field('id'), name: field('event') ?? 'alert', data: JSON.parse(data) }] : [];
    });
  };
}

/** Follows the stream for ever, resuming where it broke. @param {Listener} listener */
export function follow(listener) {
  let lastId = '';
  const dispatch = ({ id, name, data }) => {
    lastId = id;
    listener.event(name, data);
  };
  repeat(async () => {
    const route = `events?incidents=true&after=${encodeURIComponent(lastId)}`;
    await read(route, listener.heard, dispatch).then(listener.broken, listener.broken);
  }, RETRY_MS);
}

/** @param {string} route @param {() => void} heard @param {(event: StreamEvent) => void} dispatch */
async function read(route, heard, dispatch) {
  const connection = new AbortController();
  const watch = () => setTimeout(() => connection.abort(), SILENCE_MS);
  let watchdog = watch();
  try {
    const response = await request(route, { signal: connection.signal });
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    const parse = eventParser();
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      clearTimeout(watchdog);
      watchdog = watch();
      parse(chunk.value).forEach(dispatch);
      heard();
    }
  } finally {
    clearTimeout(watchdog);
    connection.abort();
  }
}
