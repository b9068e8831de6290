// The alarm tones. Each is a looped buffer, which plays on when a hidden tab's timers are slowed.

const RATE_HZ = 22_050;

/** Each note is a start in seconds, a length in seconds and a pitch in hertz. */
const TUNES = {
  fall: {
    seconds: 2,
    notes: [
      [0, 0.25, 880],
      [0.3, 0.25, 660],
      [0.6, 0.25, 880],
      [0.9, 0.25, 660],
    ],
  },
  // A chime between the spoken questions, for a device that has no voice.
  ask: {
    seconds: 10,
    notes: [
      [6, 0.4, 523],
      [6.5, 0.7, 659],
    ],
  },
  // The pause comes first, so that a brief loss of contact wakes nobody.
  lost: {
    seconds: 15,
    notes: [
      [14, 0.3, 520],
      [14.4, 0.5, 390],
    ],
  },
};

export class Sound {
  #context = new AudioContext();

  /** @type {?{name: string, source: AudioBufferSourceNode}} */
  #playing = null;

  /** @param {() => void} changed called when the browser starts or stops allowing sound */
  constructor(changed) {
    this.#context.addEventListener('statechange', changed);
    if (navigator.audioSession) {
      // Otherwise an iPhone's silent switch mutes the page.
      navigator.audioSession.type = 'playback';
    }
    for (const gesture of ['click', 'keyup']) {
      document.addEventListener(gesture, () => this.arm(), { capture: true });
    }
  }

  /** It works once the page has been touched. */
  arm() {
    this.#context.resume();
  }

  /** Browsers allow sound only after a first touch or key. */
  get armed() {
    return this.#context.state === 'running';
  }

  /** Repeats a tune until told otherwise. @param {?keyof TUNES} name null for silence */
  play(name) {
    if (name !== (this.#playing?.name ?? null)) {
      this.#playing?.source.stop();
      this.#playing = name && { name, source: this.#start(name, true) };
    }
  }

  test() {
    this.#start('fall', false);
  }

  #start(name, loop) {
    const { seconds, notes } = TUNES[name];
    const buffer = this.#context.createBuffer(1, seconds * RATE_HZ, RATE_HZ);
    const wave = buffer.getChannelData(0);
    for (const [start, length, hertz] of notes) {
      for (let i = 0; i < length * RATE_HZ; i++) {
        const t = i / RATE_HZ;
        const fade = Math.min(1, t / 0.01, (length - t) / 0.03);
        const phase = 2 * Math.PI * hertz * t;
        wave[Math.round(start * RATE_HZ) + i] =
          fade * (0.7 * Math.sin(phase) + 0.25 * Math.sin(3 * phase));
      }
    }
    const source = new AudioBufferSourceNode(this.#context, { buffer, loop });
    source.connect(this.#context.destination);
    source.start();
    return source;
  }
}
