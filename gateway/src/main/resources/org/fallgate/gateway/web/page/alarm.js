// An open fall takes over the screen and sounds until someone answers it, here or anywhere else.

import { answers } from './answers.js';
import { assessFalls, onlyHelp, sinceFall } from './assess.js';
import { urgentBanners } from './banners.js';
import { h, render } from './dom.js';
import { count, moment } from './format.js';
import { icon } from './icons.js';
import { button } from './parts.js';
import { stopwatch } from './timing.js';

/** @import {Fall} from './types.js' */
/** @import {Hub} from './hub.js' */
/** @import {Sound} from './sound.js' */

const HUSH_MS = 120_000;

/** A long lie, a reopening or a call for help is news again. @param {Fall} fall */
const newsOf = (fall) =>
  [fall.id, fall.urgency === 'critical', fall.reopened_for, Boolean(fall.help_at)].join();

/** @param {Hub} hub @param {Fall[]} falls open, of one resident */
function call(hub, falls) {
  const { state, advice } = assessFalls(falls);
  const name = hub.nameOf(falls[0].resident);
  const noun = falls.some((fall) => fall.type === 'help') ? 'alarm' : 'fall';
  const when = moment(falls[0].time);
  return h(
    'section',
    { class: 'call', 'data-key': falls[0].resident, 'aria-label': name },
    h(
      'div',
      { role: 'alert' },
      h('h2', {}, name),
      h('p', { class: 'what' }, `${state}. ${advice}`),
    ),
    h('p', { class: 'elapsed', role: 'timer' }, `${sinceFall(falls)} ago`),
    h('p', {}, falls.length > 1 ? `${count(falls.length, noun)} unanswered since ${when}` : when),
    answers(hub, falls),
  );
}

/** @param {HTMLDialogElement} dialog @param {Hub} hub @param {Sound} sound */
export function raiseAlarms(dialog, hub, sound) {
  let hush = { news: [], ageMs: () => Infinity };

  function content(open, hushed) {
    const residents = [...new Set(open.map((fall) => fall.resident))];
    const headline = onlyHelp(open) ? 'Call for help' : 'Fall';
    const toggleHush = () => {
      hush = { news: hushed ? [] : open.map(newsOf), ageMs: stopwatch() };
      show();
    };
    return [
      h('div', { class: 'banners' }, urgentBanners(hub, sound)),
      // The focus starts here, so that a key meant for something else answers no fall.
      h('h1', { id: 'alarm-title', tabindex: -1, autofocus: true }, icon('alarm'), headline),
      h(
        'div',
        // Made anew when the list changes, since buttons then move under the finger.
        { class: 'calls', 'data-key': residents.join() },
        residents.map((id) =>
          call(
            hub,
            open.filter((fall) => fall.resident === id),
          ),
        ),
      ),
      h(
        'footer',
        {},
        h('p', {}, '“I’m coming” holds back the calls to others. “I’m OK” also closes it.'),
        button('Silence for 2 minutes', toggleHush, { 'aria-pressed': String(hushed) }),
      ),
    ];
  }

  function show() {
    const open = hub.falls.filter((fall) => fall.state === 'open');
    if (open.length === 0) {
      sound.play(['live', 'connecting'].includes(hub.contact) ? null : 'lost');
      dialog.close();
      render(dialog);
      return;
    }
    const hushed = hush.ageMs() < HUSH_MS && open.every((fall) => hush.news.includes(newsOf(fall)));
    // Nobody is called while the resident is asked whether they are all right.
    sound.play(hushed || open.every((fall) => fall.cancel_until) ? null : 'fall');
    render(dialog, content(open, hushed));
    if (!dialog.open) {
      dialog.showModal();
    }
  }

  // Browsers let a second Escape through, hence also the reopening.
  dialog.addEventListener('cancel', (event) => event.preventDefault());
  dialog.addEventListener('close', show);
  hub.watch(show);
}
