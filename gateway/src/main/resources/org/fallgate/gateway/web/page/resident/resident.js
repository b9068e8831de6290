// The resident's screen, for poor sight and an unsteady hand: few words, read aloud, and a button
// for help that is always in the same place.

import { h, render } from '../common/dom.js';
import { followSignOuts } from '../common/sign-in.js';
import { Sound } from '../common/sound.js';
import { stopwatch } from '../common/timing.js';
import { currentToken } from '../common/token.js';
import { FineButton, helpButton, SignOut } from './resident-buttons.js';
import { ResidentLine } from './resident-line.js';

const ASK_AGAIN_MS = 10_000;
const THANKS = 'Thank you. You said that you are OK.';
const SMALLEST_SCALE = 0.5;

/** At other times a reminder is only shown, so that it wakes nobody. */
const WAKING_HOURS = { from: 8, to: 21 };

/** @import {Screen} from '../common/types.js' */

/** The hub's words, unless the news is about the line itself. @param {ResidentLine} line @returns {Screen} */
function messageOf({ state, lost, refused, helpUnsent }) {
  if (lost) {
    const what = helpUnsent ? 'Your call has not got through.' : 'This screen cannot call for help.';
    return { kind: 'lost', headline: refused ? 'Not signed in' : 'No connection', text: `${what} Use the telephone.` };
  }
  if (helpUnsent) {
    return { kind: 'sending', headline: 'Sending your call' };
  }
  return state?.screen ?? { kind: 'calm', headline: 'Connecting' };
}

/** With a voice on the device if it has one, since the internet may be down. @param {string} text */
function speak(text) {
  window.speechSynthesis?.cancel();
  // On Linux, an empty text leaves Chromium unable to speak until it is restarted.
  if (text && window.speechSynthesis) {
    const words = new SpeechSynthesisUtterance(text);
    words.lang = 'en';
    words.rate = 0.85;
    words.voice =
      speechSynthesis.getVoices().find((it) => it.localService && it.lang.startsWith('en')) ?? null;
    speechSynthesis.speak(words);
  }
}

/** Makes the words as large as their space allows, up to their full size. @param {HTMLElement} place */
function fitWords(place) {
  const words = place.querySelector('.words');
  for (let scale = 1; scale >= SMALLEST_SCALE; scale -= 0.05) {
    place.style.setProperty('--scale', scale);
    if (words.scrollHeight <= words.clientHeight && words.scrollWidth <= words.clientWidth) {
      return;
    }
  }
}

/** Lets a reload work during an outage, where the browser allows it. */
function startWorker() {
  const rule = { createScriptURL: () => 'page/worker.js' };
  const url = (window.trustedTypes?.createPolicy('worker', rule) ?? rule).createScriptURL('');
  navigator.serviceWorker?.register(url, { scope: './' }).catch(() => null);
}

/** @param {HTMLElement} place @param {string} id the resident's */
export function showResident(place, id) {
  const line = new ResidentLine(id, draw);
  const sound = new Sound(draw);
  const fine = new FineButton(() => line.cancel());
  const signOut = new SignOut(draw);
  let spoken = { text: '', armed: false, ageMs: stopwatch() };

  /** A lost hub is not announced by itself, or a restart at night would wake them. @param {Screen} message */
  function announce({ kind, headline, text }) {
    const hour = new Date().getHours();
    const quiet =
      ['calm', 'sending'].includes(kind) ||
      (kind === 'lost' && !line.helpUnsent) ||
      (kind === 'reminder' && (hour < WAKING_HOURS.from || hour >= WAKING_HOURS.to));
    const news = !quiet && [headline.replace(/\w$/, '$&.'), text];
    const words = [line.cancelTaken && THANKS, news].flat().filter(Boolean).join(' ');
    const again = sound.armed !== spoken.armed || (kind === 'asking' && spoken.ageMs() > ASK_AGAIN_MS);
    if (words !== spoken.text || again) {
      spoken = { text: words, armed: sound.armed, ageMs: stopwatch() };
      speak(words);
    }
    sound.play(kind === 'asking' ? 'ask' : null);
  }

  /** What goes below the words. @param {Screen} message */
  function control({ kind, may_cancel: mayCancel }) {
    if (mayCancel) {
      return fine.element();
    }
    if (line.cancelTaken) {
      return h('p', { class: 'thanks', role: 'status' }, THANKS);
    }
    return ['calm', 'reminder', 'lost'].includes(kind) && (currentToken() || line.refused) && signOut.element();
  }

  function draw() {
    const message = messageOf(line);
    document.title = message.headline;
    render(
      place,
      h(
        'div',
        { class: `prompt ${message.kind}` },
        h(
          'div',
          { class: 'words' },
          h('div', { role: 'alert' }, h('h1', {}, message.headline), h('p', {}, message.text)),
          message.kind === 'asking' &&
            h('p', { role: 'timer' }, 'Calling for help in ', h('strong', {}, line.secondsLeft), '\u00a0s'),
          message.may_cancel && line.cancelFailed && h('p', {}, 'That did not get through. Press again.'),
          !sound.armed && h('small', {}, 'Touch here once, so that this screen can speak.'),
        ),
        control(message),
      ),
      helpButton(() => line.callForHelp()),
    );
    fitWords(place);
    fine.survey();
    announce(message);
  }

  document.body.classList.add('resident');
  window.addEventListener('resize', draw);
  // A finger that slides makes no click.
  window.addEventListener('pointerup', () => sound.arm());
  followSignOuts();
  line.start();
  draw();
  startWorker();
}
