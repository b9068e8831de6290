// What the hub would send, and stand-ins for the browser's clock, storage and network.

/** @param {object} [changes] */
export const situation = (changes) => ({
  stage: 'all_right',
  tone: 'ok',
  headline: 'All right',
  advice: '',
  rank: 20,
  alarm: false,
  news: '',
  ...changes,
});

export const FALLEN = situation({ stage: 'fallen', tone: 'alarm', headline: 'Has fallen', rank: 3, alarm: true, news: 'a' });

/** Stops the clocks for one test. @returns {(ms: number) => void} moves them on */
export function stopClocks(test) {
  let nowMs = 0;
  test.mock.method(Date, 'now', () => nowMs);
  test.mock.method(performance, 'now', () => nowMs);
  return (ms) => (nowMs += ms);
}

/** Lets every promise that can settle do so. */
export const settled = () => new Promise(setImmediate);

export class MemoryStorage extends Map {
  getItem = (key) => this.get(key) ?? null;
  setItem = (key, value) => this.set(key, value);
  removeItem = (key) => this.delete(key);
}

/** @param {(route: string) => object | number | null} answer a body, an error's status, or null for none */
export function serve(test, answer) {
  test.mock.method(globalThis, 'fetch', async (url) => {
    const body = answer(url.replace('api/v1/', ''));
    if (body === null) {
      throw new TypeError('Failed to fetch');
    }
    return typeof body === 'number' ? new Response('{}', { status: body }) : new Response(JSON.stringify(body));
  });
}
