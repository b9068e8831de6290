// Whoever needs someone takes over the screen, and it sounds until they are answered, here or
// anywhere else.

import { answers } from './answers.js';
import { urgentBanners } from './banners.js';
import { closeOf } from './closing.js';
import { byId, h, render } from './dom.js';
import { count } from './format.js';
import { icon } from './icons.js';
import { button, whereabouts } from './parts.js';
import { steadyOrder } from './taps.js';
import { stopwatch } from './timing.js';
import { trouble } from './trouble.js';
import {
  alarming,
  assessFalls,
  byUrgency,
  earlierFalls,
  newsOf,
  nounFor,
  onlyHelp,
  sinceNewest,
} from './urgency.js';

/** @import {Fall, Resident} from './types.js' */
/** @import {Hub} from './hub.js' */
/** @import {Sound} from './sound.js' */

const RESPITE_MS = 120_000;

/** News that this device has been asked to leave alone for a while. */
class Respite {
  /** @type {Map<string, () => number>} */
  #agesMs = new Map();

  /** @param {Fall[]} falls */
  grant(falls) {
    falls.forEach((fall) => this.#agesMs.set(newsOf(fall), stopwatch()));
  }

  end() {
    this.#agesMs.clear();
  }

  /** @param {Fall} fall */
  covers(fall) {
    return (this.#agesMs.get(newsOf(fall))?.() ?? Infinity) < RESPITE_MS;
  }
}

/** @param {Hub} hub @param {Resident} resident */
function call(hub, resident) {
  const falls = hub.fallsOf(resident);
  const { state, advice } = falls.length > 0 ? assessFalls(falls) : { state: 'Closed' };
  return h(
    'section',
    { class: 'call', 'data-key': resident.id, 'aria-label': resident.name },
    h(
      'div',
      { class: 'who' },
      h('div', { role: 'alert' }, h('h2', {}, resident.name), h('p', { class: 'what' }, state)),
      h('p', { class: 'advice' }, advice, ' ', earlierFalls(falls)),
      whereabouts(resident),
    ),
    falls.length > 0 && [
      h('p', { class: 'elapsed', role: 'timer' }, `${sinceNewest(falls)} ago`),
      answers(hub, falls),
    ],
  );
}

/** @param {Fall[]} urgent */
function headline(urgent) {
  if (urgent.length > 1) {
    return `${count(urgent.length, nounFor(urgent))}${onlyHelp(urgent) ? ' for help' : ''}`;
  }
  return onlyHelp(urgent) ? 'Call for help' : 'Fall';
}

/** @param {HTMLDialogElement} dialog @param {Hub} hub @param {Sound} sound */
export function raiseAlarms(dialog, hub, sound) {
  const hushed = new Respite();

  /** The hub takes no second "I'm coming", so it only clears the screen of whoever is hurrying. */
  const hurrying = new Respite();
  const order = steadyOrder();
  let told = [];

  /** @param {Fall[]} urgent @param {Resident[]} residents @param {boolean} silent */
  function content(urgent, residents, silent) {
    const toggleHush = () => {
      hushed.end();
      hushed.grant(silent ? [] : urgent);
      show();
    };
    return [
      h('div', { class: 'banners' }, urgentBanners(hub, sound), trouble(hub)),
      // The focus starts here, so that a key meant for something else answers no fall.
      h('h1', { id: 'alarm-title', tabindex: -1, autofocus: true }, icon('alarm'), headline(urgent)),
      h(
        'div',
        { class: residents.length > 1 ? 'calls several' : 'calls' },
        residents.map((resident) => call(hub, resident)),
      ),
      h(
        'footer',
        {},
        button('Silence for 2 minutes', toggleHush, { 'aria-pressed': String(silent) }),
      ),
    ];
  }

  /** Nobody is called while the resident is being asked, or the carer is closing. @param {Fall} fall */
  const quiet = (fall) =>
    hushed.covers(fall) || fall.cancel_until || closeOf([fall])?.stage === 'waiting';

  function show() {
    const urgent = hub.falls.filter(
      (fall) => alarming(fall) && (fall.state === 'open' || !hurrying.covers(fall)),
    );
    const fresh = urgent.some((fall) => !told.includes(newsOf(fall)));
    told = urgent.map(newsOf);
    if (urgent.length === 0) {
      sound.play(['live', 'connecting'].includes(hub.contact) ? null : 'lost');
      dialog.close();
      render(dialog);
      return;
    }
    sound.play(urgent.every(quiet) ? null : 'fall');
    const ids = [...new Set(urgent.map((fall) => fall.resident))]
      .map((id) => urgent.filter((fall) => fall.resident === id))
      .sort(byUrgency)
      .map(([fall]) => fall.resident);
    const residents = order(ids).flatMap((id) => hub.resident(id) ?? []);
    const silent = urgent.every((fall) => hushed.covers(fall));
    render(dialog, content(urgent, residents, silent));
    if (fresh && byId('sheet').open) {
      // News goes in front of a form, which keeps what has been typed.
      dialog.close();
    }
    if (!dialog.open) {
      dialog.showModal();
    }
  }

  hub.addEventListener('answered', ({ detail: falls }) =>
    hurrying.grant(falls.filter(({ state }) => state !== 'open')),
  );
  // Browsers let a second Escape through, hence also the reopening.
  dialog.addEventListener('cancel', (event) => event.preventDefault());
  dialog.addEventListener('close', show);
  hub.watch(show);
}
