// The walk test: which radio holds each wearable, how well, and where the gaps were.

import { get } from '../common/api.js';
import { h, render } from '../common/dom.js';
import { duration, number, second } from '../common/format.js';
import { badge, hint, panel, table } from '../common/parts.js';
import { repeat } from '../common/timing.js';

/** @import {Hub} from '../hub/hub.js' */
/**
 * @typedef {{relay?: string, from: string, seconds: number, gap_before_s?: number, rssi_dbm?: number, loss_share: number}} Link
 * @typedef {{resident: string, sensor: string, held: boolean, relay?: string, loss_share: number, links: Link[]}} Coverage
 */

const POLL_MS = 1000;
const POOR_SHARE = 0.2;

/** @param {number} share */
const loss = (share) => badge(share >= POOR_SHARE ? 'warn' : 'ok', `${number(share * 100, 0, '%')} lost`);

/** @param {{name: string, problem?: string, lost_packets: number}} relay */
const relayRow = ({ name, problem, lost_packets: lost }) =>
  h('p', {}, badge(problem ? 'warn' : 'ok', `Relay ${name}: ${problem ?? 'working'}${lost > 0 ? `; ${lost} packets lost` : ''}`));

/** @param {Hub} hub @param {Coverage[]} all @param {string} shown the resident whose links are listed */
function content({ status }, all, shown) {
  const radio = (id) => status.relays.find((relay) => relay.id === id)?.name ?? id ?? 'The hub';
  const wearer = ({ resident, sensor }) => {
    const { name = resident, sensors = [] } = status.residents.find(({ id }) => id === resident) ?? {};
    return sensors.length > 1 ? `${name}, ${sensor}` : name;
  };
  const now = (each) => [wearer(each), each.held ? radio(each.relay) : badge('warn', 'None'), each.held ? loss(each.loss_share) : '–'];
  const past = (link) => [
    second(link.from),
    number(link.gap_before_s, 1, 's'),
    radio(link.relay),
    duration(link.seconds),
    number(link.rssi_dbm, 0, 'dBm'),
    loss(link.loss_share),
  ];
  const links = (each) => [
    h('h3', {}, `Links of ${wearer(each)}, newest first`),
    table(`Links of ${wearer(each)}`, ['From', 'Gap before', 'Radio', 'For', 'Signal', 'At worst'], each.links.toReversed().map(past)),
  ];
  return [
    status.relays.map(relayRow),
    all.length > 0 && table('Radios now', ['Wearable', 'Radio', 'Now'], all.map(now)),
    all.filter((each) => each.resident === shown && each.links.length > 0).map(links),
    hint('Carry the sensor through every room, and stay half a minute in each. A room with gaps or losses needs a relay.'),
  ];
}

/** @param {Hub} hub @param {() => string} shown the resident's id @param {AbortSignal} signal */
export function walkTestPanel(hub, shown, signal) {
  const place = h('div', { class: 'stack' });
  const element = panel('Walk test', place);
  element.hidden = true;

  async function load() {
    const all = hub.status && !document.hidden ? await get('radios').catch(() => null) : null;
    element.hidden = !all || all.length + hub.status.relays.length === 0;
    if (all) {
      render(place, content(hub, all, shown()));
    }
  }

  repeat(load, POLL_MS, signal);
  return element;
}
