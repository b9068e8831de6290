import assert from 'node:assert/strict';
import { test } from 'node:test';
import { address, choose, chosen, linkTo } from '#page/common/address.js';
import { path } from '#page/common/api.js';
import { periodQuery } from '#page/history/figures.js';

const visit = (hash) => (globalThis.location = { hash });
globalThis.history = { replaceState: (state, title, hash) => visit(hash) };

test('an address has a screen, an argument and choices, and may lack any', () => {
  visit('#/incident/abc?resident=ann');
  assert.deepEqual([address().screen, address().argument, chosen('resident')], ['incident', 'abc', 'ann']);
  visit('');
  assert.deepEqual([address().screen, address().argument, chosen('resident')], ['', '', '']);
});

test('a link leaves out what is not chosen, and brings back any id', () => {
  assert.equal(linkTo('history', { resident: '' }), '#/history');
  visit(linkTo('now', { resident: 'a/b?c&d é' }));
  assert.deepEqual([address().screen, chosen('resident')], ['now', 'a/b?c&d é']);
});

test('a choice keeps the screen and the other choices', () => {
  visit('#/history?resident=ann&days=7');
  choose({ days: '', from: '2025-01-01' });
  assert.equal(location.hash, '#/history?resident=ann&from=2025-01-01');
});

test('the period is 30 days unless another is chosen, and dates come before days', () => {
  visit('#/report');
  assert.equal(periodQuery(), 'days=30');
  visit('#/report?days=7&from=2025-01-01&to=2025-01-31');
  assert.equal(periodQuery(), 'from=2025-01-01&to=2025-01-31');
});

test("an id stays one step of the API's path", () => {
  assert.equal(path`incidents/${'../a?b'}/ack`, 'incidents/..%2Fa%3Fb/ack');
});
