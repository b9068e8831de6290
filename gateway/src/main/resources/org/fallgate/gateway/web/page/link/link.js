// Keeps the page of an acknowledge link up to date, and says so when it cannot.
import { repeat, stopwatch } from '../common/timing.js';

const POLL_MS = 2000;
const STALE_MS = 8000;

const main = document.querySelector('main');
let ageMs = stopwatch();

/** Only what has changed is replaced, so that a button stays under the finger. @param {Element} fresh */
function show(fresh) {
  main.className = fresh.className;
  for (const part of ['header', '.steps']) {
    const [old, now] = [main.querySelector(part), fresh.querySelector(part)];
    if (!old.isEqualNode(now)) {
      old.replaceChildren(...now.childNodes);
    }
  }
}

function showLost() {
  const lost = main.cloneNode(true);
  const text = (tag, textContent) => Object.assign(document.createElement(tag), { textContent });
  lost.className = 'warn';
  lost
    .querySelector('header')
    .replaceChildren(
      text('h1', 'No connection to the hub'),
      text('p', 'This page cannot tell how they are now. Check on them in person.'),
    );
  show(lost);
}

async function refresh() {
  const html = await fetch(location.pathname, {
    headers: { Accept: 'text/html' },
    signal: AbortSignal.timeout(STALE_MS / 2),
  })
    .then((answer) => answer.text())
    .catch(() => '');
  const fresh = new DOMParser().parseFromString(html, 'text/html').querySelector('main:has(.steps)');
  if (fresh) {
    ageMs = stopwatch();
    show(fresh);
  } else if (ageMs() > STALE_MS) {
    showLost();
  }
}

repeat(refresh, POLL_MS);
