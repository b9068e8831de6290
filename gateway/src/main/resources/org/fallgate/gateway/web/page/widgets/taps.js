// Keeps a press from doing what was not meant: the second half of a double tap, a key that is held,
// or one that was aimed at whatever was there a moment before.

import { stopwatch } from '../common/timing.js';

/** @import {Resident} from '../common/types.js' */

const GUARDED = '.answers button';
const SETTLE_MS = 800;
const DOUBLE_TAP_MS = 600;
const SAME_SPOT_PX = 40;

/** A smaller move leaves the finger on the same button. */
const MOVED_PX = 16;

/** How long after a touch a list keeps its order. */
const HOLD_MS = 2500;

/** @type {WeakMap<Element, {x: number, y: number}>} */
const places = new WeakMap();
let lastTap = { x: 0, y: 0, ageMs: () => Infinity };
let touchAgeMs = () => Infinity;

/** @param {{x: number, y: number}} a @param {{x: number, y: number}} b */
const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

/** Where it is in the layout, which scrolling does not change. @param {HTMLElement} element */
function placeOf(element) {
  const place = { x: 0, y: 0 };
  for (let each = element; each; each = each.offsetParent) {
    place.x += each.offsetLeft;
    place.y += each.offsetTop;
  }
  return place;
}

/** @param {boolean} uncovered a dialog has come or gone, so every button is new to the eye */
function survey(uncovered) {
  for (const button of document.querySelectorAll(GUARDED)) {
    const [before, now] = [places.get(button), placeOf(button)];
    if (uncovered || !before || distance(before, now) > MOVED_PX) {
      places.set(button, now);
      // It starts when the button is first painted, and no press is taken until it ends.
      button.animate({ opacity: [0.45, 0.8] }, { id: 'settle', duration: SETTLE_MS });
    }
  }
}

/** @param {MouseEvent} event */
function screen(event) {
  const button = event.target.closest('button');
  const byPointer = event.detail > 0;
  const spot = { x: event.clientX, y: event.clientY };
  const repeated =
    byPointer && lastTap.ageMs() < DOUBLE_TAP_MS && distance(spot, lastTap) < SAME_SPOT_PX;
  const early = button?.matches(GUARDED) && (!places.has(button) || button.getAnimations().length > 0);
  if (repeated || early || button?.getAttribute('aria-disabled') === 'true') {
    event.preventDefault();
    event.stopPropagation();
  } else if (button && byPointer) {
    lastTap = { ...spot, ageMs: stopwatch() };
  }
}

export function guardTaps() {
  new MutationObserver((changes) =>
    survey(changes.some(({ target, type }) => type === 'attributes' && target.matches('dialog'))),
  ).observe(document.body, {
    subtree: true,
    childList: true,
    characterData: true,
    attributeFilter: ['open'],
  });
  window.addEventListener('resize', () => survey(false));
  document.addEventListener('click', screen, { capture: true });
  // A browser presses the button again for each repeat of a key that is held.
  document.addEventListener('keydown', (event) => {
    if (event.repeat && event.key === 'Enter' && event.target.matches('button')) {
      event.preventDefault();
    }
  });
  document.addEventListener('pointerdown', ({ target }) => {
    if (target.closest('.calls, .cards, .ward')) {
      touchAgeMs = stopwatch();
    }
  });
}

/**
 * A list that holds still under a finger: for a moment after a touch nothing leaves or changes
 * places, and what is new goes last.
 * @returns {(wanted: Resident[], known?: Resident[]) => Resident[]} gives those to show
 */
export function steadyOrder() {
  let shown = [];
  return (wanted, known = wanted) => {
    const ids = wanted.map(({ id }) => id);
    shown = touchAgeMs() < HOLD_MS ? [...new Set([...shown, ...ids])] : ids;
    return shown.flatMap((id) => known.find((each) => each.id === id) ?? []);
  };
}
