// A service worker, which browsers allow only over HTTPS or on localhost. A reload passes over the
// browser's cache; this falls back on that cache when the hub does not answer.

const PAGE = self.registration.scope;
const TIMEOUT_MS = 4000;

/** The hub is tried at another address first, or a proxy's error would replace the cached page. */
async function reload(request) {
  const answered = await fetch(`${PAGE}?check`, { cache: 'no-store', signal: AbortSignal.timeout(TIMEOUT_MS) })
    .then(({ ok }) => ok)
    .catch(() => false);
  const cached = () => fetch(request.url, { cache: 'force-cache' });
  return answered ? fetch(request).catch(cached) : cached();
}

self.addEventListener('install', () => self.skipWaiting());
self.addEventListener('activate', (event) => event.waitUntil(self.clients.claim()));
self.addEventListener('fetch', (event) => {
  const { mode, cache, url } = event.request;
  if (mode === 'navigate' && cache !== 'default' && url.split(/[?#]/)[0] === PAGE) {
    event.respondWith(reload(event.request));
  }
});
