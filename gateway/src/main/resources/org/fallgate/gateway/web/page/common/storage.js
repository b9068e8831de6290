// The browser's storage. Where it is blocked the page still works, until it is reloaded.

export const PREFIX = 'fallgate-';

/** @param {() => Storage} storage */
function store(storage) {
  function attempt(use) {
    try {
      return use(storage());
    } catch {
      return null;
    }
  }
  return {
    /** @param {string} key @returns {?string} */
    get: (key) => attempt((it) => it.getItem(PREFIX + key)),

    /** @param {string} key @param {?string} value null to remove it */
    set: (key, value) =>
      attempt((it) => (value === null ? it.removeItem(PREFIX + key) : it.setItem(PREFIX + key, value))),
  };
}

/** This tab's own, which outlives a reload. */
export const tab = store(() => sessionStorage);

/** Shared by all tabs, and outlives a restart. */
export const device = store(() => localStorage);
