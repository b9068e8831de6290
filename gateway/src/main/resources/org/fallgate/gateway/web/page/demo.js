// The demo's notice and buttons. An ordinary hub has neither, nor their routes.

import { get, post } from './api.js';
import { h, render } from './dom.js';
import { button, problem } from './parts.js';

/** @param {HTMLElement} place @param {import('./hub.js').Hub} hub */
export function showDemo(place, hub) {
  /** @type {?{synthetic: boolean, sensor_lost: boolean}} */
  let demo = null;
  let failure = null;
  let asked = false;

  async function update(answer) {
    try {
      demo = await answer;
      failure = null;
    } catch (error) {
      failure = `That did not work: ${error.message}.`;
    }
    draw();
  }

  const press = (label, action, more) => button(label, () => update(post(`demo/${action}`)), more);

  function draw() {
    place.hidden = !hub.session.demo || !demo;
    if (place.hidden) {
      return;
    }
    const motion = demo.synthetic ? 'The motion is synthetic' : 'The motion is a recording';
    render(
      place,
      h('p', {}, h('strong', {}, 'Demo.'), ` ${motion}; the detection is real.`),
      demo.synthetic && [press('Fall', 'fall'), press('Stumble', 'stumble')],
      demo.sensor_lost
        ? press('Bring the sensor back', 'sensor-back', { 'data-key': 'sensor' })
        : press('Lose the sensor', 'sensor-lost', { 'data-key': 'sensor' }),
      problem(failure),
    );
  }

  hub.watch(() => {
    const reachable = hub.session.demo && hub.contact === 'live';
    if (reachable && !asked) {
      update(get('demo'));
    }
    asked = reachable;
    draw();
  });
}
