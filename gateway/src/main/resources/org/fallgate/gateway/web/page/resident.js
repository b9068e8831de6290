// The resident's screen, for poor sight and an unsteady hand: few words, read aloud, and a button
// for help that is always in the same place.

import { h, render } from './dom.js';
import { button } from './parts.js';
import { ResidentLine } from './resident-line.js';
import { signOut } from './sign-in.js';
import { Sound } from './sound.js';
import { stopwatch } from './timing.js';

const ASK_AGAIN_MS = 10_000;

/** @typedef {{kind: string, headline: string, text: string, mayCancel?: boolean}} Message */

/** @param {ResidentLine} line @returns {Message} */
function messageOf({ state, lost, helpUnsent }) {
  const say = (kind, headline, text = '', mayCancel = false) => ({ kind, headline, text, mayCancel });
  if (lost) {
    const what = helpUnsent ? 'Your call has not got through.' : 'This screen cannot call for help.';
    return say('lost', 'No connection', `${what} Use the telephone.`);
  }
  if (helpUnsent) {
    return say('sending', 'Sending your call');
  }
  if (!state) {
    return say('calm', 'Connecting');
  }
  if (state.cancel_until) {
    return say('asking', 'Are you all right?', 'If you are, press “I’m\u00a0OK”.', true);
  }
  if (state.unreachable && state.incident && !state.coming_since && !state.arrived) {
    return say('calling', 'Nobody can be reached', 'Use the telephone.', !state.cancelled);
  }
  if (state.calling) {
    const text = state.cancelled ? 'They know that you are OK, but will check.' : 'Nobody has answered yet.';
    return say('calling', 'Calling for help', text, !state.cancelled);
  }
  if (state.coming_since) {
    return say('coming', `${state.carer ?? 'Someone'} is coming`, 'Stay where you are.');
  }
  return state.arrived
    ? say('coming', `${state.carer ?? 'Someone'} is with you`)
    : say('calm', state.name, 'Press the red button if you need someone.');
}

/** With a voice on the device if it has one, since the internet may be down. @param {string} text */
function speak(text) {
  if (window.speechSynthesis) {
    const words = new SpeechSynthesisUtterance(text);
    words.lang = 'en';
    words.rate = 0.85;
    words.voice =
      speechSynthesis.getVoices().find((it) => it.localService && it.lang.startsWith('en')) ?? null;
    speechSynthesis.cancel();
    speechSynthesis.speak(words);
  }
}

/** @param {HTMLElement} place @param {string} id the resident's */
export function showResident(place, id) {
  const line = new ResidentLine(id, draw);
  const sound = new Sound(draw);
  let spoken = { text: '', ageMs: stopwatch() };

  /** A lost hub is not announced by itself, or a restart at night would wake them. @param {Message} message */
  function announce({ kind, headline, text }) {
    const quiet = ['calm', 'sending'].includes(kind) || (kind === 'lost' && !line.helpUnsent);
    const words = quiet ? '' : `${headline.replace(/\w$/, '$&.')} ${text}`;
    if (words !== spoken.text || (kind === 'asking' && spoken.ageMs() > ASK_AGAIN_MS)) {
      spoken = { text: words, ageMs: stopwatch() };
      speak(words);
    }
    sound.play(kind === 'asking' ? 'ask' : null);
  }

  function draw() {
    const message = messageOf(line);
    const help = () => line.callForHelp();
    document.title = message.headline;
    announce(message);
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
          message.mayCancel && line.cancelFailed && h('p', {}, 'That did not get through. Press again.'),
          !sound.armed && h('small', {}, 'Touch here once, so that this screen can speak.'),
        ),
        message.mayCancel && button("I'm OK", () => line.cancel(), { class: 'fine' }),
        line.refused && button('Sign in again', signOut, { class: 'again' }),
      ),
      // As the finger lands, so that a hand that slides off has still called. Keys send a click.
      button('Call for help', ({ detail }) => detail === 0 && help(), { class: 'help', onpointerdown: help }),
    );
  }

  document.body.classList.add('resident');
  line.start();
  draw();
}
