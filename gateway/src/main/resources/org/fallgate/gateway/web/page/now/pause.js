// Holding back a resident's health alerts: by a pause, or by promising to check on them.

import { path, post, request } from '../common/api.js';
import { h } from '../common/dom.js';
import { button, hint } from '../common/parts.js';
import { openSheet, options } from '../widgets/sheet.js';

/** @import {Resident} from '../common/types.js' */
/** @import {Hub} from '../hub/hub.js' */

const REASONS = { away: 'Away', charging: 'Charging', bathing: 'Bathing' };
const LENGTHS = { '30m': '30 minutes', '2h': '2 hours', '8h': '8 hours', '1d': 'A day', '7d': 'A week' };

/** @param {Hub} hub @param {Resident} resident */
export function pauseButton(hub, { id, name, pause }) {
  const route = path`residents/${id}/pause`;
  const ask = () =>
    openSheet(
      `Pause ${name}?`,
      [
        hint('Alerts about the sensor stop. Falls and calls for help are still raised.'),
        options('reason', 'Why?', REASONS, 'away'),
        options('for', 'For how long?', LENGTHS, '2h'),
      ],
      'Start the pause',
      (values) => post(route, values).then(() => hub.refresh()),
    );
  const resume = () =>
    openSheet(
      `Resume ${name}?`,
      h('p', {}, 'If the sensor is still off or not worn, people are told now.'),
      'End the pause',
      () => request(route, { method: 'DELETE' }).then(() => hub.refresh()),
    );
  const label = pause ? 'Resume' : 'Pause';
  return button(label, pause ? resume : ask, { class: 'minor', 'aria-label': `${label} ${name}` });
}

/** For a resident whom no sensor watches. @param {Hub} hub @param {Resident} resident */
export function checkButton(hub, { id, name }) {
  const ask = () =>
    openSheet(
      `Check on ${name}?`,
      hint('Nobody is told again for half an hour. If they are out, pause instead.'),
      'I’ll check',
      () => post(path`residents/${id}/check`).then(() => hub.refresh()),
    );
  return h('p', { 'data-key': 'check' }, button('I’ll check', ask, { 'aria-label': `I’ll check on ${name}` }));
}
