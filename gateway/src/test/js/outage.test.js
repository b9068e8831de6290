import assert from 'node:assert/strict';
import { test } from 'node:test';
import { presentSituation, presentSummary } from '#page/hub/outage.js';
import { FALLEN, situation } from './fixtures.js';

const COMING = situation({ stage: 'coming', tone: 'alarm', headline: 'Help is coming' });
const ASKING = situation({ stage: 'asking', tone: 'alarm', headline: 'Has fallen', alarm: true });
const CALM = { tone: 'ok', headline: 'Everyone is all right', advice: '', trouble: ['A battery is low'] };

test('while the hub is live, its words are shown unchanged', () => {
  assert.deepEqual(presentSituation(situation(), [], 'live'), situation());
  assert.deepEqual(presentSummary(CALM, [], 'live'), CALM);
});

for (const contact of ['connecting', 'silent', 'stalled', 'lost', 'refused']) {
  test(`when the contact is ${contact}, nobody is shown as calm, and an alarm stays`, () => {
    for (const tone of ['ok', 'warn', 'attended']) {
      const shown = presentSituation(situation({ tone, advice: 'Old advice' }), [], contact);
      assert.deepEqual([shown.tone, shown.headline, shown.advice], ['unknown', 'Not known', '']);
    }
    assert.deepEqual(presentSituation(FALLEN, [{}], contact), FALLEN);
    assert.equal(presentSummary(CALM, [], contact).tone, 'unknown');
    assert.deepEqual(presentSummary(CALM, [], contact).trouble, CALM.trouble);
  });
}

test('an overdue arrival sounds as news, once the hub has had five seconds to say so', () => {
  assert.equal(presentSituation(COMING, [{ arrival_seconds: -5 }], 'lost').alarm, false);
  const shown = presentSituation(COMING, [{ arrival_seconds: -6 }], 'lost');
  assert.deepEqual([shown.alarm, shown.headline], [true, 'Nobody has arrived']);
  assert.notEqual(shown.news, COMING.news);
});

test('a cancel window that runs out becomes a fall', () => {
  assert.equal(presentSituation(ASKING, [{ asking_seconds: 1 }], 'lost').stage, 'asking');
  assert.equal(presentSituation(ASKING, [{ asking_seconds: 0 }], 'lost').stage, 'fallen');
});

test('each fall that only the stream has told of is news, and does not soften an alarm', () => {
  const heard = (id) => ({ id, unfiled: true, asking_seconds: 30 });
  assert.equal(presentSituation(situation(), [heard('b')], 'live').alarm, true);
  const one = presentSituation(FALLEN, [heard('b')], 'live');
  assert.equal(one.stage, 'fallen');
  assert.notEqual(presentSituation(FALLEN, [heard('b'), heard('c')], 'live').news, one.news);
});

test('the summary names whoever the page alone knows to need someone', () => {
  const residents = [
    { name: 'Ann', situation: FALLEN },
    { name: 'Bob', situation: situation() },
  ];
  const { tone, advice } = presentSummary(CALM, residents, 'live');
  assert.deepEqual([tone, advice], ['alarm', 'Ann']);
});
