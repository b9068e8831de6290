// What a carer must know beside a fall: who cannot be reached, and who is not being watched.

import { unwatched } from './assess.js';
import { h } from './dom.js';
import { listed } from './format.js';
import { icon } from './icons.js';

/** @param {import('./hub.js').Hub} hub */
export function trouble({ status }) {
  const { channels = [], residents = [], hub } = status ?? {};
  const failing = channels.filter(({ ok }) => !ok).map(({ id }) => id);
  const names = (reason) =>
    listed(residents.filter((each) => unwatched(each) === reason).map(({ name }) => name));
  const reached = failing.length === channels.length ? 'Nobody else' : 'Not everyone';
  const lines = [
    status && channels.length === 0 && 'No channel is set up, so nobody else is told.',
    failing.length > 0 && `Not getting through: ${failing.join(', ')}. ${reached} can be reached.`,
    names('silent') && `No signal from ${names('silent')}.`,
    names('unworn') && `Sensor not worn: ${names('unworn')}.`,
    names('faulty') && `Sensor fault: ${names('faulty')}.`,
    hub?.storage_problem && 'The hub cannot save incidents.',
    hub?.self_test?.passed === false && 'The hub failed its self-test.',
  ].filter(Boolean);
  return (
    lines.length > 0 &&
    h(
      'ul',
      { class: 'trouble', 'data-key': 'trouble', 'aria-live': 'polite' },
      lines.map((line) => h('li', {}, icon('warn'), line)),
    )
  );
}
