// Requests to the hub. Addresses are relative, so the page also works below a proxy's path.

import { currentToken } from './token.js';

const TIMEOUT_MS = 8000;

export class ApiError extends Error {
  /** @param {number} status 0 when there was no answer @param {string} message */
  constructor(status, message) {
    super(message);
    this.status = status;
  }

  get refused() {
    return this.status === 401 || this.status === 403;
  }
}

/** A template tag that escapes what is put into a path. */
export function path(parts, ...values) {
  return String.raw(parts, ...values.map(encodeURIComponent));
}

/**
 * @param {string} route below /api/v1/
 * @param {RequestInit & {token?: ?string, timeoutMs?: number}} [options] a signal replaces the timeout
 * @returns {Promise<Response>} a successful one; any other is thrown as an ApiError
 */
export async function request(route, options = {}) {
  const { token = currentToken(), timeoutMs = TIMEOUT_MS, ...init } = options;
  const response = await fetch(`api/v1/${route}`, {
    ...init,
    signal: init.signal ?? AbortSignal.timeout(timeoutMs),
    headers: token ? { Authorization: `Bearer ${token}` } : {},
  }).catch(unanswered);
  if (!response.ok) {
    const body = await response.json().catch(() => ({}));
    throw new ApiError(response.status, body.error ?? `the answer was HTTP ${response.status}`);
  }
  return response;
}

function unanswered() {
  throw new ApiError(0, 'the hub did not answer');
}

/** @param {string} route @param {Parameters<request>[1]} [options] */
export async function get(route, options) {
  return (await request(route, options)).json().catch(unanswered);
}

/**
 * It is sent even if the page is closed meanwhile.
 * @param {string} route @param {object} [body] @param {number} [timeoutMs]
 */
export function post(route, body, timeoutMs) {
  return get(route, { method: 'POST', body: JSON.stringify(body), timeoutMs, keepalive: true });
}

/**
 * Saves an answer as a file; a plain link could not carry the token.
 * @param {string} route
 * @param {?string} fileName null for the name that the hub gives it
 * @param {Parameters<request>[1]} [options]
 */
export async function download(route, fileName, options) {
  const response = await request(route, options);
  const link = document.createElement('a');
  link.href = URL.createObjectURL(await response.blob().catch(unanswered));
  link.download = fileName ?? /filename="?([^";]+)/.exec(response.headers.get('Content-Disposition'))?.[1] ?? '';
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), TIMEOUT_MS);
}
