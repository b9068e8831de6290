import assert from 'node:assert/strict';
import { test } from 'node:test';
import { adviceFor, nounFor, sinceNewest } from '#page/hub/falls.js';
import { Hub } from '#page/hub/hub.js';
import { FALLEN, serve, situation, stopClocks } from './fixtures.js';

const status = (residents = [], healthy = true) => ({
  hub: { time: '2025-01-31T10:10:00Z', timezone: 'UTC', healthy },
  residents,
});

const resident = (id, told, ...times) => ({
  id,
  situation: told,
  incidents: times.map((time) => ({ time: `2025-01-31T${time}Z`, elapsed_seconds: 600 })),
});

/** A page that has had each of these answers to a poll. */
async function after(t, ...answers) {
  const hub = new Hub({});
  let answer;
  serve(t, () => answer);
  for (answer of answers) {
    await hub.refresh();
  }
  return hub;
}

for (const [what, answers, contact] of [
  ['one failed poll', [status(), null], 'connecting'],
  ['two failed polls', [status(), null, null], 'lost'],
  ['an answer that ends an outage', [null, null, status()], 'connecting'],
  ['a refusal of the token', [status(), 401], 'refused'],
  ['a hub that has stalled', [status([], false)], 'stalled'],
]) {
  test(`with no stream yet, ${what} leaves the contact ${contact}`, async (t) => {
    stopClocks(t);
    assert.equal((await after(t, ...answers)).contact, contact);
  });
}

test('an old status is a lost hub, and a fresh one with no stream is a silent hub', async (t) => {
  const pass = stopClocks(t);
  const hub = await after(t, status());
  pass(8001);
  assert.equal(hub.contact, 'lost');
  await hub.refresh();
  assert.equal(hub.contact, 'silent');
});

test('the most urgent come first, and falls of one second stay in their order', async (t) => {
  const residents = [
    resident('calm', situation()),
    resident('later', FALLEN, '10:00:00.900'),
    resident('earlier', FALLEN, '10:00:00.100'),
    resident('still down', { ...FALLEN, rank: 1 }, '10:05:00'),
  ];
  const hub = await after(t, status(residents));
  assert.deepEqual(hub.residents.map(({ id }) => id), ['still down', 'earlier', 'later', 'calm']);
});

test("a fall's clock runs on between two answers of the hub", async (t) => {
  const pass = stopClocks(t);
  const hub = await after(t, status([resident('ann', FALLEN, '10:00:00')]));
  pass(65_000);
  hub.changed();
  assert.equal(sinceNewest(hub.resident('ann')), '11 min 5 s');
});

test('of several falls, the newest is timed and the first is mentioned', () => {
  const falls = [{ elapsed_seconds: 90 }, { elapsed_seconds: 4, asking_seconds: 26 }];
  assert.equal(sinceNewest({ falls }), '4 s');
  assert.equal(
    adviceFor({ falls, situation: situation({ stage: 'asking' }) }),
    'People are called in 26 s. 2 falls open; the first was 1 min 30 s ago.',
  );
});

test('falls and calls together are alarms', () => {
  const [fall, help] = [{ type: 'fall' }, { type: 'help' }];
  assert.deepEqual([[fall], [help], [fall, help]].map(nounFor), ['fall', 'call', 'alarm']);
});
