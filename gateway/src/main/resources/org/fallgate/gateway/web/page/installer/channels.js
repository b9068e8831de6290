// Each channel's health, with a button that sends it a test message.

import { path, post } from '../common/api.js';
import { h } from '../common/dom.js';
import { moment, second } from '../common/format.js';
import { badge, button, hint, panel } from '../common/parts.js';

/** @import {Channel} from '../common/types.js' */
/** @import {Hub} from '../hub/hub.js' */

/** The hub gives a channel 15 s to answer. */
const TEST_TIMEOUT_MS = 25_000;

/**
 * By channel id: its last test. A result is shown only while the channel stands as it did then.
 * @type {Map<string, {tone: string, text: string, standing?: string}>}
 */
const tests = new Map();

/** @param {Hub} hub @param {string} id */
function standingOf({ status }, id) {
  const { ok, delivered } = status.channels.find((channel) => channel.id === id) ?? {};
  return [status.hub.config_applied, ok, delivered].join();
}

/** @param {Hub} hub @param {string} id */
async function test(hub, id) {
  const applied = hub.status.hub.config_applied;
  tests.set(id, { tone: 'note', text: 'Sending the test…' });
  hub.changed();
  const result = await post(path`channels/${id}/test`, undefined, TEST_TIMEOUT_MS).then(
    () => ({ tone: 'ok', text: `Test delivered at ${second(hub.status.hub.time)}` }),
    (error) => ({ tone: 'warn', text: `Test failed: ${error.message}` }),
  );
  await hub.refresh();
  tests.set(id, { ...result, standing: standingOf(hub, id) });
  if (applied !== hub.status.hub.config_applied) {
    tests.delete(id);
  }
  hub.changed();
}

/** A channel is only known to work once something has reached it. @param {Channel} channel */
function health({ ok, problem, last_delivered: last }) {
  if (!ok) {
    return badge('warn', `Failing: ${problem}`);
  }
  return last
    ? badge('ok', `Last delivered ${moment(last)}`)
    : badge('unknown', 'Not known to work: nothing delivered since its settings were loaded');
}

/** @param {Hub} hub @param {Channel} channel */
function row(hub, channel) {
  const { id, type, delivered, pending } = channel;
  const last = tests.get(id);
  const sending = Boolean(last) && !last.standing;
  const current = sending || last?.standing === standingOf(hub, id);
  return h(
    'li',
    { 'data-key': id },
    h(
      'div',
      {},
      h('p', {}, h('strong', {}, id), ` ${type}, ${delivered} delivered, ${pending} waiting`),
      h('p', {}, health(channel)),
      h('p', { role: 'status' }, current && badge(last.tone, last.text)),
    ),
    button('Send a test', () => test(hub, id), {
      'aria-label': `Send a test to ${id}`,
      'aria-disabled': sending && 'true',
    }),
  );
}

/** @param {Hub} hub */
export function channelsPanel(hub) {
  const { channels } = hub.status;
  return panel(
    'Channels',
    channels.length > 0
      ? [
          h(
            'ul',
            { class: 'channels' },
            channels.map((channel) => row(hub, channel)),
          ),
          hint('A test is as loud as a fall.'),
        ]
      : h(
          'p',
          {},
          badge(
            'warn',
            'No channel is set up, so a fall reaches nobody who is away from this page.',
          ),
        ),
  );
}
