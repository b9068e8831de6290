import assert from 'node:assert/strict';
import { beforeEach, test } from 'node:test';
import { ResidentLine } from '#page/resident/resident-line.js';
import { MemoryStorage, serve, stopClocks } from './fixtures.js';

const CALM = { incident: null, screen: { kind: 'calm' } };
const newLine = () => new ResidentLine('ann', () => {});

beforeEach(() => {
  globalThis.localStorage = new MemoryStorage();
});

test('a call is kept on the device and tried again until the hub takes it, once', async (t) => {
  t.mock.method(globalThis, 'setTimeout', setImmediate);
  const kept = [];
  serve(t, (route) => (route.endsWith('/help') && kept.push(localStorage.size) < 3 ? null : CALM));
  const line = newLine();
  await Promise.all([line.callForHelp(), line.callForHelp()]);
  assert.deepEqual([kept, localStorage.size, line.helpUnsent], [[1, 1, 1], 0, false]);
});

test('an "I\'m OK" that fails is not sent again', async (t) => {
  serve(t, () => null);
  const line = newLine();
  await line.cancel();
  assert.deepEqual([line.cancelFailed, line.cancelTaken], [true, false]);
  assert.equal(fetch.mock.calls.filter((call) => call.arguments[0].endsWith('/cancel')).length, 1);
});

test('an "I\'m OK" is confirmed for ten seconds, and only if the hub took it', async (t) => {
  const pass = stopClocks(t);
  let taken = false;
  serve(t, () => ({ ...CALM, taken }));
  const line = newLine();
  await line.cancel();
  assert.equal(line.cancelTaken, false);
  taken = true;
  await line.cancel();
  assert.equal(line.cancelTaken, true);
  pass(10_000);
  assert.equal(line.cancelTaken, false);
});

test("the window counts down by the hub's clock, and the line is lost after six seconds", async (t) => {
  const pass = stopClocks(t);
  serve(t, () => ({ ...CALM, time: '2025-01-31T10:00:00Z', cancel_until: '2025-01-31T10:00:30Z' }));
  const line = newLine();
  await line.cancel();
  pass(6000);
  assert.deepEqual([line.secondsLeft, line.lost], [24, false]);
  pass(1);
  assert.equal(line.lost, true);
});
