// Each channel's health, with a button that sends it a test message.

import { path, post } from './api.js';
import { h } from './dom.js';
import { moment, second } from './format.js';
import { badge, button, hint, panel } from './parts.js';

/** @import {Channel} from './types.js' */
/** @import {Hub} from './hub.js' */

/** The hub gives a channel 15 s to answer. */
const TEST_TIMEOUT_MS = 25_000;

/** By channel id. @type {Map<string, [string, string]>} the tone and text of its last test */
const tests = new Map();

/** @param {Hub} hub @param {string} id */
async function test(hub, id) {
  tests.set(id, ['note', 'Sending the test…']);
  hub.changed();
  try {
    await post(path`channels/${id}/test`, undefined, TEST_TIMEOUT_MS);
    tests.set(id, ['ok', `Test delivered at ${second(hub.status.hub.time)}`]);
  } catch (error) {
    tests.set(id, ['warn', `Test failed: ${error.message}`]);
  }
  await hub.refresh();
}

/** A channel is only known to work once something has reached it. @param {Channel} channel */
function health({ ok, problem, last_delivered: last }) {
  if (!ok) {
    return badge('warn', `Failing: ${problem}`);
  }
  return last
    ? badge('ok', `Last delivered ${moment(last)}`)
    : badge('unknown', 'Nothing delivered since the hub started');
}

/** @param {Hub} hub @param {Channel} channel */
function row(hub, channel) {
  const { id, type, delivered, pending } = channel;
  return h(
    'li',
    { 'data-key': id },
    h(
      'div',
      {},
      h('p', {}, h('strong', {}, id), ` ${type}, ${delivered} delivered, ${pending} waiting`),
      h('p', {}, health(channel)),
      h('p', { role: 'status' }, tests.has(id) && badge(...tests.get(id))),
    ),
    button('Send a test', () => test(hub, id), { 'aria-label': `Send a test to ${id}` }),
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
