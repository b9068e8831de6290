import assert from 'node:assert/strict';
import { test } from 'node:test';
import { eventParser } from '#page/hub/stream.js';

const TEXT = 'id: 7\ndata: {"type":"fall"}\n\n: ping\n\nevent: incident\nid: 8\ndata: {"note":"id: 9\\n\\ndata: x\u2028"}\n\n';
const EVENTS = [
  { id: '7', name: 'alert', data: { type: 'fall' } },
  { id: '8', name: 'incident', data: { note: 'id: 9\n\ndata: x\u2028' } },
];

test('events are the same wherever the text is cut, and neither a ping nor a note is one', () => {
  for (let cut = 0; cut <= TEXT.length; cut++) {
    const parse = eventParser();
    assert.deepEqual([...parse(TEXT.slice(0, cut)), ...parse(TEXT.slice(cut))], EVENTS);
  }
});

test('an event is held back until its blank line', () => {
  assert.deepEqual(eventParser()('id: 7\ndata: {}\n'), []);
});
