// Numbers, times and names as people read them.

/** The hub's own sentences have 24 hours, and stand beside these times. */
const TIME = { hour: '2-digit', minute: '2-digit', hourCycle: 'h23' };
const DAY = { day: 'numeric', month: 'short' };

/** @type {Record<string, Intl.DateTimeFormat>} */
let formats = formatsIn(undefined);
let zoneInUse = '';

/** @param {string | undefined} timeZone */
function formatsIn(timeZone) {
  const make = (options) => new Intl.DateTimeFormat(undefined, { timeZone, ...options });
  return {
    minute: make(TIME),
    second: make({ ...TIME, second: '2-digit' }),
    moment: make({ ...DAY, ...TIME }),
    day: make({ ...DAY, timeZone: 'UTC' }),
    date: make({ ...DAY, year: 'numeric', timeZone: 'UTC' }),
  };
}

/** Shows times as they are where the residents live. @param {string} zone */
export function useTimeZone(zone) {
  if (zone !== zoneInUse) {
    zoneInUse = zone;
    try {
      formats = formatsIn(zone);
    } catch {
      // Java knows some zones that browsers do not.
      formats = formatsIn(undefined);
    }
  }
}

/** @param {string} time ISO 8601 */
export const minute = (time) => formats.minute.format(new Date(time));

/** @param {string} time ISO 8601 */
export const second = (time) => formats.second.format(new Date(time));

/** @param {string} time ISO 8601 */
export const moment = (time) => formats.moment.format(new Date(time));

/** @param {string} date such as 2025-01-31 */
export const day = (date) => formats.day.format(new Date(date));

/** With its year. @param {string} text such as 2025-01-31 */
export const date = (text) => formats.date.format(new Date(text));

/** @param {number} seconds */
export function duration(seconds) {
  const whole = Math.max(0, Math.floor(seconds));
  const minutes = Math.floor(whole / 60);
  const hours = Math.floor(minutes / 60);
  if (hours >= 48) {
    return `${Math.floor(hours / 24)} days`;
  }
  if (hours > 0) {
    return `${hours} h ${minutes % 60} min`;
  }
  return minutes > 0 ? `${minutes} min ${whole % 60} s` : `${whole} s`;
}

/** @param {number | null | undefined} value @param {number} decimals at most @param {string} [unit] */
export function number(value, decimals, unit = '') {
  if (!Number.isFinite(value)) {
    return '–';
  }
  // What rounds to zero would keep its minus sign.
  const shown = Number(value.toFixed(decimals)) === 0 ? 0 : value;
  return `${shown.toLocaleString(undefined, { maximumFractionDigits: decimals })} ${unit}`.trim();
}

/** @param {number} amount @param {string} noun whose plural ends in s */
export const count = (amount, noun) => `${amount} ${noun}${amount === 1 ? '' : 's'}`;

/** "out_of_bed" becomes "Out of bed". @param {string} name */
export const words = (name) => name.charAt(0).toUpperCase() + name.slice(1).replaceAll('_', ' ');

const MOST_LISTED = 5;

/** The first few, and how many more. @param {string[]} names */
export const listed = (names) =>
  names.length > MOST_LISTED + 1
    ? `${names.slice(0, MOST_LISTED).join(', ')} and ${names.length - MOST_LISTED} more`
    : names.join(', ');

/** The id of a sensor that the config does not name, which means nothing to a carer. */
export const ONLY_SENSOR = 'main';

export const OUTCOMES = { unhurt: 'Unhurt', hurt: 'Hurt', ambulance: 'Ambulance called' };

const TITLES = new Map([
  ['pre_impact', 'Warning'],
  ['near_fall', 'Near-fall'],
  ['near_fall_rise', 'More near-falls than usual'],
  ['mobility_decline', 'Walking less'],
  ['long_lie', 'Still down'],
  ['recovered', 'Up again'],
  ['signal_lost', 'No signal'],
  ['signal_restored', 'Signal back'],
  ['not_worn', 'Sensor not worn'],
  ['unwatched', 'Not watched'],
  ['acknowledged', 'Help is coming'],
  ['help', 'Call for help'],
  ['cancelled', 'Says all is well'],
  ['not_arrived', 'Nobody has arrived'],
  ['arrived', 'Someone is there'],
  ['resolved', 'All clear'],
]);

/** @param {string} type of an alert or message, which may be a site's own */
export const title = (type) => TITLES.get(type) ?? words(type);
