// The resident that a screen is about. The picker, the heading and the data all read the address.

import { choose, chosen } from '../common/address.js';
import { get } from '../common/api.js';
import { choice, heading, problem } from '../common/parts.js';
import { loader } from '../hub/loader.js';

/** @import {Hub} from '../hub/hub.js' */
/** @typedef {{id: string, name: string, former?: boolean}} Listed */

/** @param {string} id @param {?Listed[]} [residents] */
export const nameAmong = (id, residents) => residents?.find((each) => each.id === id)?.name ?? id;

/**
 * Everyone of whom the hub has records, former residents too.
 * @param {Hub} hub
 * @param {AbortSignal} signal
 * @returns {() => ?Listed[]} null until they are known
 */
export function residentsOnRecord(hub, signal) {
  const loaded = loader(hub, signal, () => hub.status?.hub.config_applied, () => get('residents'));
  let known = null;
  return () => (known = loaded.current().data ?? known);
}

/** @param {string} screen @param {string} id empty for all @param {?Listed[]} [residents] */
export const headingFor = (screen, id, residents) =>
  heading(`${screen}: ${id ? nameAmong(id, residents) : 'all residents'}`);

/** @param {Hub} hub @param {?Listed[]} [residents] */
export function unknownResident(hub, residents = hub.status?.residents) {
  const id = chosen('resident');
  const unknown = id && residents?.every((each) => each.id !== id);
  return unknown && problem(`This hub has no resident “${id}” now.`);
}

/** @param {Hub} hub @param {string} id the one shown @param {Listed[]} [residents] */
export function residentChoice(hub, id, residents = []) {
  const options = residents.map((each) => (each.former ? { ...each, name: `${each.name} (former)` } : each));
  if (!options.some((each) => each.id === id)) {
    options.push({ id, name: id });
  }
  return choice('Resident', options, id, (resident) => {
    choose({ resident });
    hub.changed();
  });
}
