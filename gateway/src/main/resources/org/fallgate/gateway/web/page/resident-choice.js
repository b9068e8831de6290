// The resident that History and Installer are about, kept from one screen to the next.

import { choice } from './parts.js';

/** @import {Hub} from './hub.js' */

let chosenId = '';

/** @param {Hub} hub @returns {import('./types.js').Resident | undefined} none before the first status */
export function chosenResident(hub) {
  const residents = hub.status?.residents ?? [];
  return residents.find(({ id }) => id === chosenId) ?? residents[0];
}

/** @param {Hub} hub */
export function residentChoice(hub) {
  return choice('Resident', hub.status?.residents ?? [], chosenResident(hub)?.id, (id) => {
    chosenId = id;
    hub.changed();
  });
}
