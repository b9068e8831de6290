import assert from 'node:assert/strict';
import { test } from 'node:test';
import { count, day, duration, listed, minute, moment, number, second, title, useTimeZone } from '#page/common/format.js';

test("times are in the hub's zone and have 24 hours, as in the hub's own sentences", () => {
  useTimeZone('Europe/Berlin');
  assert.equal(minute('2025-01-31T14:27:00Z'), '15:27');
  assert.equal(second('2025-01-31T23:05:09Z'), '00:05:09');
  assert.equal(moment('2025-01-31T23:05:09Z'), 'Feb 1, 00:05');
});

test('a day is the same day in every zone', () => {
  useTimeZone('America/Los_Angeles');
  assert.equal(day('2025-01-31'), 'Jan 31');
});

test('a zone that the browser does not know still gives a time', () => {
  useTimeZone('Nowhere/Land');
  assert.match(minute('2025-01-31T14:27:00Z'), /^\d\d:\d\d$/);
});

test('a duration has the two largest units', () => {
  assert.deepEqual(
    [-3, 59.9, 60, 3599, 3660, 172_799, 172_800].map(duration),
    ['0 s', '59 s', '1 min 0 s', '59 min 59 s', '1 h 1 min', '47 h 59 min', '2 days'],
  );
});

test('a number is rounded, and one that is missing is a dash', () => {
  assert.equal(number(1234.56, 1, 'ms'), '1,234.6 ms');
  assert.deepEqual([null, undefined, NaN].map((value) => number(value, 0, '%')), ['–', '–', '–']);
});

test('zero has no sign', () => {
  assert.deepEqual([-0, -0.04, -0.06].map((value) => number(value, 1)), ['0', '0', '-0.1']);
});

test('a long list ends with how many more there are, which is never one', () => {
  assert.equal(listed([...'abcdef']), 'a, b, c, d, e, f');
  assert.equal(listed([...'abcdefg']), 'a, b, c, d, e and 2 more');
});

test('one fall has no plural', () => {
  assert.deepEqual([0, 1, 2].map((amount) => count(amount, 'fall')), ['0 falls', '1 fall', '2 falls']);
});

test("a site's own alert type is put into words", () => {
  assert.deepEqual(['long_lie', 'out_of_bed', 'constructor'].map(title), ['Still down', 'Out of bed', 'Constructor']);
});
