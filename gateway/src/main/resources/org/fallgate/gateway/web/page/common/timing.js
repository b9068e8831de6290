// Waiting, repeating and measuring age.

/** @param {number} ms */
export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/**
 * Runs the task now and again after each pause, until the signal aborts.
 * @param {() => unknown} task
 * @param {number} pauseMs
 * @param {AbortSignal} [signal]
 */
export async function repeat(task, pauseMs, signal) {
  while (!signal?.aborted) {
    try {
      await task();
    } catch (error) {
      reportError(error);
    }
    await sleep(pauseMs);
  }
}

/**
 * Starts counting now. The steady clock stops while a device sleeps and the wall clock can be set
 * back, so the larger age is the safe one.
 * @returns {() => number} the milliseconds since
 */
export function stopwatch() {
  const steady = performance.now();
  const wall = Date.now();
  return () => Math.max(performance.now() - steady, Date.now() - wall);
}
