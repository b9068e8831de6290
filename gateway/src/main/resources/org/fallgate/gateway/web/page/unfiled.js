// A fall that was heard on the event stream, in the shape that the status would give it.

/**
 * @param {import('./types.js').Alert} alert
 * @param {number} ageMs
 * @param {number} windowSeconds the resident's cancel window
 * @returns {import('./types.js').Fall}
 */
export const unfiledFall = (alert, ageMs, windowSeconds) => ({
  ...alert,
  state: 'open',
  urgency: 'high',
  cancel_until:
    ageMs < windowSeconds * 1000
      ? new Date(Date.parse(alert.time) + windowSeconds * 1000).toISOString()
      : undefined,
  asking_seconds: windowSeconds - ageMs / 1000,
  elapsed_seconds: ageMs / 1000,
});
