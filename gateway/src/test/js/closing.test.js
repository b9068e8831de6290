import assert from 'node:assert/strict';
import { test } from 'node:test';
import { advanceCloses, closeOf, dismiss, refusedCloses, secondsToUndo, startClose, undo } from '#page/alarm/closing.js';
import { ApiError } from '#page/common/api.js';
import { FALLEN, settled, situation, stopClocks } from './fixtures.js';

/** A carer has just asked to close two falls of one resident. */
function closing(t, report = { outcome: 'hurt', note: 'Wrist' }) {
  const pass = stopClocks(t);
  const falls = [{ id: `${t.name} 1` }, { id: `${t.name} 2` }];
  const resident = { id: t.name, falls, situation: situation({ stage: 'attended' }) };
  const hub = {
    present: resident,
    failure: null,
    sent: [],
    resident: (id) => (id === resident.id ? hub.present : undefined),
    answer: async (id, action, body) => (hub.failure ? Promise.reject(hub.failure()) : hub.sent.push({ id, action, body })),
    refresh() {},
    changed() {},
  };
  startClose(hub, resident, report);
  const wait = (ms, leaving = false) => {
    pass(ms);
    advanceCloses(hub, leaving);
    return settled();
  };
  return { hub, falls, wait, close: closeOf(falls) };
}

test('the hub is told after eight seconds, once for each fall', async (t) => {
  const { hub, falls, wait, close } = closing(t);
  await wait(7999);
  assert.deepEqual([hub.sent, secondsToUndo(close)], [[], 1]);
  await wait(1);
  await wait(8000);
  const body = { outcome: 'hurt', note: 'Wrist', amend: false };
  assert.deepEqual(hub.sent, falls.map(({ id }) => ({ id, action: 'resolve', body })));
  assert.equal(closeOf(falls), undefined);
});

test('an undo sends nothing, and keeps what was typed', async (t) => {
  const { hub, falls, wait, close } = closing(t);
  undo(hub, close);
  await wait(8000, true);
  assert.deepEqual([hub.sent, closeOf(falls).report.note], [[], 'Wrist']);
});

test('a page that is left closes at once, and a false alarm is a verdict', async (t) => {
  const { hub, wait } = closing(t, { outcome: 'false', note: '' });
  await wait(0, true);
  assert.equal(JSON.stringify(hub.sent[0].body), '{"verdict":"false","amend":false}');
});

test('a new alarm stops the close', async (t) => {
  const { hub, wait, close } = closing(t);
  hub.present = { ...hub.present, situation: FALLEN };
  await wait(8000);
  assert.deepEqual(hub.sent, []);
  assert.match(close.failure, /something new has happened/);
});

test('a close that fails says so, until the falls are closed elsewhere', async (t) => {
  const { hub, falls, wait } = closing(t);
  hub.failure = () => new ApiError(0, 'the hub did not answer');
  await wait(8000);
  assert.match(closeOf(falls).failure, /may not be closed: the hub did not answer/);
  hub.present = { ...hub.present, falls: [] };
  await wait(0);
  assert.equal(closeOf(falls), undefined);
});

test("a close that comes second is kept, with the carer's words, until it is dismissed", async (t) => {
  const { hub, falls, wait, close } = closing(t);
  hub.failure = () => new ApiError(409, 'Night shift closed it');
  await wait(8000);
  hub.present = { ...hub.present, falls: [] };
  await wait(8000);
  assert.deepEqual(refusedCloses(), [close]);
  assert.deepEqual([close.refusedId, close.report.note], [falls[0].id, 'Wrist']);
  dismiss(hub, close);
  assert.deepEqual(refusedCloses(), []);
});
