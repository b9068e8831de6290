// Whoever needs someone takes over the screen, and it sounds until they are answered, here or
// anywhere else. Whatever comes and goes is below the buttons, so that it never moves them.

import { byId, h, render } from '../common/dom.js';
import { count, words } from '../common/format.js';
import { icon } from '../common/icons.js';
import { button, nameTag } from '../common/parts.js';
import { stopwatch } from '../common/timing.js';
import { adviceFor, nounFor, sinceNewest } from '../hub/falls.js';
import { urgentBanners } from '../widgets/banners.js';
import { troubleLines } from '../widgets/summary.js';
import { steadyOrder } from '../widgets/taps.js';
import { answers } from './answers.js';
import { closeOf } from './closing.js';

/** @import {Resident} from '../common/types.js' */
/** @import {Hub} from '../hub/hub.js' */
/** @import {Sound} from '../common/sound.js' */

const SILENCE_MS = 120_000;

/** More than this are set in two columns on a wide screen. */
const ROWS = 4;

/** @param {Resident} resident */
const newsOf = ({ id, situation }) => `${id} ${situation.news}`;

/** @param {Hub} hub @param {Resident} resident */
function call(hub, resident) {
  const { id, name, location, notes, situation, falls } = resident;
  return h(
    'section',
    { class: 'call', 'data-key': id, 'aria-label': name },
    h(
      'div',
      { class: 'who', role: 'alert' },
      nameTag('h2', name),
      h('p', { class: 'what' }, situation.headline),
      location && h('p', { class: 'where' }, location),
    ),
    falls.length > 0 && answers(hub, resident),
    h(
      'p',
      { class: 'advice' },
      falls.length > 0 && h('strong', { class: 'elapsed', role: 'timer' }, `${sinceNewest(resident)} ago`),
      h('span', {}, adviceFor(resident)),
      notes && h('span', { class: 'notes' }, notes),
    ),
  );
}

/** @param {Resident[]} urgent */
function headline(urgent) {
  const falls = urgent.flatMap((resident) => resident.falls);
  const noun = nounFor(falls);
  return words(falls.length > 1 ? count(falls.length, noun) : noun) + (noun === 'call' ? ' for help' : '');
}

/** Names everyone, also those whose row is out of sight. @param {Resident[]} urgent */
const roll = (urgent) =>
  urgent.length > 1 &&
  h(
    'ul',
    { class: 'roll', 'aria-label': 'Everyone who needs someone', tabindex: 0 },
    urgent.map(({ name }) => h('li', {}, name)),
  );

/** @param {HTMLDialogElement} dialog @param {Hub} hub @param {Sound} sound */
export function raiseAlarms(dialog, hub, sound) {
  const order = steadyOrder();
  let silence = { news: [], ageMs: stopwatch() };
  let told = [];

  /** @param {Resident} resident */
  const silenced = (resident) =>
    silence.ageMs() < SILENCE_MS && silence.news.includes(newsOf(resident));

  /** Nobody is called while the resident is being asked, or the carer is closing. @param {Resident} resident */
  const quiet = (resident) =>
    silenced(resident) ||
    resident.situation.stage === 'asking' ||
    closeOf(resident.falls)?.stage === 'waiting';

  /** @param {Resident[]} urgent */
  function content(urgent) {
    const shown = order(urgent, hub.residents);
    const silent = urgent.every(silenced);
    const toggleSilence = () => {
      silence = { news: silent ? [] : urgent.map(newsOf), ageMs: stopwatch() };
      show();
    };
    const layout = shown.length > ROWS ? 'several many' : 'several';
    return [
      // The focus starts here, so that a key meant for something else answers no fall.
      h('h1', { id: 'alarm-title', tabindex: -1, autofocus: true }, icon('alarm'), headline(urgent)),
      h(
        'div',
        { class: `calls ${shown.length > 1 ? layout : 'single'}` },
        shown.map((resident) => call(hub, resident)),
      ),
      h(
        'footer',
        {},
        roll(urgent),
        button('Silence for 2 minutes', toggleSilence, { 'aria-pressed': String(silent) }),
      ),
      h(
        'div',
        { class: 'banners', 'data-key': 'banners', role: 'group', 'aria-label': 'Trouble', tabindex: 0 },
        urgentBanners(hub, sound),
        troubleLines(hub.summary),
      ),
    ];
  }

  function show() {
    const urgent = hub.residents.filter(({ situation }) => situation.alarm);
    const fresh = urgent.some((resident) => !told.includes(newsOf(resident)));
    told = urgent.map(newsOf);
    if (urgent.length === 0) {
      sound.play(['live', 'connecting'].includes(hub.contact) ? null : 'lost');
      dialog.close();
      render(dialog);
      return;
    }
    sound.play(urgent.every(quiet) ? null : 'fall');
    render(dialog, content(urgent));
    if (fresh && byId('sheet').open) {
      // News goes in front of a form, which keeps what has been typed.
      dialog.close();
    }
    if (!dialog.open) {
      dialog.showModal();
    }
  }

  // Browsers let a second Escape through, hence also the reopening.
  dialog.addEventListener('cancel', (event) => event.preventDefault());
  dialog.addEventListener('close', show);
  hub.watch(show);
}
