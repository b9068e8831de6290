// The demo's notice and buttons. An ordinary hub has neither, nor their routes.

import { linkTo } from '../common/address.js';
import { get, post } from '../common/api.js';
import { h, render } from '../common/dom.js';
import { button, problem } from '../common/parts.js';

const SCENES = {
  help: 'Call for help',
  'no-show': 'Answer, then nobody comes',
  countdown: 'Countdown after a fall',
  swap: 'Swap sensors',
  unwatched: 'Leave the sensor off',
};

/** @param {HTMLElement} place @param {import('../hub/hub.js').Hub} hub */
export function showDemo(place, hub) {
  /** @type {?{synthetic: boolean, sensor_lost: boolean, scenes: string[]}} */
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

  /** Whoever has a countdown shows the most. */
  const asking = () =>
    hub.status.residents.find((each) => each.cancel_window_seconds > 0) ?? hub.status.residents[0];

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
      Object.entries(SCENES).map(([id, label]) => demo.scenes.includes(id) && press(label, id)),
      demo.sensor_lost
        ? press('Bring the sensor back', 'sensor-back', { 'data-key': 'sensor' })
        : press('Lose the sensor', 'sensor-lost', { 'data-key': 'sensor' }),
      asked &&
        h('a', { href: linkTo('resident', { resident: asking().id }), target: '_blank' }, `Open the screen of ${asking().name}`),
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
