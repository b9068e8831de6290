import assert from 'node:assert/strict';
import { test } from 'node:test';
import { loader } from '#page/hub/loader.js';
import { settled } from './fixtures.js';

test('a late answer to an earlier question is never shown', async (t) => {
  t.mock.method(globalThis, 'setTimeout', () => {});
  const hub = Object.assign(new EventTarget(), { changed() {} });
  const answer = {};
  let question = 'ann';
  const read = () => new Promise((resolve) => (answer[question] = resolve));
  const loaded = loader(hub, new AbortController().signal, () => question, read);

  question = 'bob';
  loaded.current();
  answer.ann("Ann's falls");
  await settled();
  assert.deepEqual(loaded.current(), {});

  answer.bob("Bob's falls");
  await settled();
  assert.deepEqual(loaded.current(), { data: "Bob's falls" });

  question = 'ann';
  assert.deepEqual(loaded.current(), {});
});
