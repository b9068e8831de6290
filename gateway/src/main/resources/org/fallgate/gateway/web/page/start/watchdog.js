// Loads the page again when one of its files failed to load, or the hub has another version of it.
// The hub puts this inside index.html, so that it runs when nothing else does.

(async () => {
  const RETRY_MS = 2000;
  const CHECK_MS = 10_000;
  const TIMEOUT_MS = 4000;

  const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  let broken = false;
  let checked = false;
  let dueMs = 0;

  /** Null unless the hub itself answers: a reload without it could end on the browser's error page. */
  async function hubsVersion() {
    try {
      const page = await fetch('?check', { cache: 'no-store', signal: AbortSignal.timeout(TIMEOUT_MS) });
      return /data-version="(\w+)"/.exec(await page.text())?.[1] ?? null;
    } catch {
      return null;
    }
  }

  window.addEventListener('loadfailed', () => (broken = true));
  window.addEventListener(
    'error',
    ({ target }) => (broken ||= target.matches?.('script, link[rel=stylesheet]')),
    { capture: true },
  );

  for (;;) {
    // A carer's open page is left alone, since someone may be answering a fall on it.
    const unattended = document.body?.classList.contains('resident');
    if (broken || !checked || (unattended && performance.now() > dueMs)) {
      // A file that fails meanwhile waits for the next round, so that reloads never spin.
      const [failed, version] = [broken, await hubsVersion()];
      if (version && (failed || version !== document.documentElement.dataset.version)) {
        location.reload();
        // Another reload would cut this one short.
        await sleep(CHECK_MS);
      }
      checked ||= Boolean(version);
      dueMs = performance.now() + CHECK_MS;
    }
    await sleep(RETRY_MS);
  }
})();
