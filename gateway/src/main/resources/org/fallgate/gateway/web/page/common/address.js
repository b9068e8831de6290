// The address holds the screen and what it is about, such as #/history?resident=room-1&days=7, so
// that a reload or a bookmark shows the same thing.

/** @returns {{screen: string, argument: string, choices: URLSearchParams}} */
export function address() {
  const [place, query] = location.hash.split('?');
  const [, screen = '', argument = ''] = place.split('/');
  return { screen, argument, choices: new URLSearchParams(query) };
}

/** @param {string} name @returns {string} empty if it has not been chosen */
export const chosen = (name) => address().choices.get(name) ?? '';

/** @param {Record<string, string>} choices those that are empty are left out */
export const query = (choices) =>
  new URLSearchParams(Object.entries(choices).filter(([, value]) => value)).toString();

/** @param {string} screen @param {Record<string, string>} choices */
export const linkTo = (screen, choices) => [`#/${screen}`, query(choices)].filter(Boolean).join('?');

/** Changes the address without leaving the screen. @param {Record<string, string>} changes */
export function choose(changes) {
  const { screen, choices } = address();
  history.replaceState(null, '', linkTo(screen, { ...Object.fromEntries(choices), ...changes }));
}
