// How one sensor's link is doing.

import { h } from '../common/dom.js';
import { number } from '../common/format.js';
import { badge, facts } from '../common/parts.js';

/** @import {Resident, Sensor} from '../common/types.js' */

/** @param {Resident & Sensor} readings */
export function sensorFacts(readings) {
  const rate = (value, decimals, unit) => (readings.reporting ? number(value, decimals, unit) : '–');
  return [
    facts(
      [
        ['Link', readings.reporting ? readings.link : `No data (${readings.link})`],
        ['Samples', rate(readings.sample_rate_hz, 0, 'Hz')],
        ['Packets', rate(readings.packet_rate_hz, 1, 'Hz')],
        ['Loss', rate(readings.loss_share * 100, 1, '%')],
        ['Dropped samples', number(readings.dropped_samples, 0)],
        ['Bad frames', number(readings.bad_frames, 0)],
      ],
      'tiles',
    ),
    readings.cannot_warn &&
      h('p', {}, badge('warn', `No warning before an impact: ${readings.cannot_warn}`)),
    readings.faults.map((fault) => h('p', {}, badge('warn', fault))),
  ];
}
