// Keeps the token in the browser's storage. It is only ever sent in a header.

const KEY = 'fallgate-token';

/** @type {?string} */
let token = null;

/** A browser that blocks storage still works, until the page is reloaded. */
function withStorage(use) {
  try {
    return use();
  } catch {
    return null;
  }
}

export function currentToken() {
  token ??= withStorage(() => sessionStorage.getItem(KEY) ?? localStorage.getItem(KEY));
  return token;
}

/** @param {string} value @param {boolean} lasting whether it outlives this tab */
export function keepToken(value, lasting) {
  forgetToken();
  token = value;
  withStorage(() => (lasting ? localStorage : sessionStorage).setItem(KEY, value));
}

export function forgetToken() {
  token = null;
  withStorage(() => [sessionStorage, localStorage].forEach((storage) => storage.removeItem(KEY)));
}
