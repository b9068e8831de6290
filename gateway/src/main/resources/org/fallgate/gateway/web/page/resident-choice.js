// The resident that a screen is about. The picker, the heading and the data all read the address.

import { choose, chosen } from './address.js';
import { choice, heading, problem } from './parts.js';

/** @import {Hub} from './hub.js' */

/** @param {Hub} hub @returns {import('./types.js').Resident | undefined} never a stand-in */
export const chosenResident = (hub) =>
  hub.status?.residents.find(({ id }) => id === chosen('resident'));

/** @param {Hub} hub @param {string} screen */
export const headingFor = (hub, screen) =>
  heading(`${screen}: ${chosen('resident') ? hub.nameOf(chosen('resident')) : 'all residents'}`);

/** @param {Hub} hub */
export const unknownResident = (hub) =>
  Boolean(hub.status && chosen('resident') && !chosenResident(hub)) &&
  problem(`This hub has no resident “${chosen('resident')}” now.`);

/** @param {Hub} hub @param {boolean} orAll whether everyone can be chosen */
export function residentChoice(hub, orAll) {
  const id = chosen('resident');
  const options = [
    orAll && { id: '', name: 'All residents' },
    id && !chosenResident(hub) && { id, name: id },
    ...(hub.status?.residents ?? []),
  ];
  return choice('Resident', options.filter(Boolean), id, (resident) => {
    choose({ resident });
    hub.changed();
  });
}
