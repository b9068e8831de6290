// What the page knows of the hub, and how far that can be trusted. The status is the truth and is
// polled; the event stream only makes news arrive sooner.

import { get, path, post } from '../common/api.js';
import { useTimeZone } from '../common/format.js';
import { repeat, stopwatch } from '../common/timing.js';
import { byUrgency } from './falls.js';
import { presentSituation, presentSummary } from './outage.js';
import { follow, SILENCE_MS } from './stream.js';

/** @import {Alert, Resident, Session, Status, Summary} from '../common/types.js' */
/** @typedef {'connecting' | 'live' | 'silent' | 'stalled' | 'lost' | 'refused'} Contact */

const POLL_MS = 1000;

/** Longer than between pings, which drive the polls while a hidden tab's timers are slowed. */
const STALE_MS = 8000;

/** Its events: change; and news, when stored incidents or alerts have changed. */
export class Hub extends EventTarget {
  /** @type {Session} */
  session;

  /** @type {?Status} */
  status = null;

  /**
   * Those in the config and those who have left it with a fall unresolved, the most urgent first.
   * @type {Resident[]}
   */
  residents = [];

  /** @type {Summary} */
  summary = presentSummary(undefined, [], 'connecting');

  #sinceStart = stopwatch();
  #statusAgeMs = stopwatch();
  #streamAgeMs = () => Infinity;
  #failures = 0;
  #refused = false;
  #asked = 0;
  #answered = 0;

  /**
   * Falls heard on the stream that the hub has not yet shown as incidents. A hub whose disk hangs
   * never does, and they must raise the alarm all the same.
   * @type {Map<string, {alert: Alert, ageMs: () => number, checking?: boolean}>}
   */
  #unfiled = new Map();

  /** @param {Session} session */
  constructor(session) {
    super();
    this.session = session;
  }

  start() {
    repeat(() => this.refresh(), POLL_MS);
    // Apart from the polls, since one that hangs is just when the page must change.
    setInterval(() => this.changed(), POLL_MS);
    document.addEventListener('visibilitychange', () => this.changed());
    follow({
      heard: () => {
        this.#streamAgeMs = stopwatch();
        this.refresh();
      },
      event: (name, data) => this.#event(name, data),
      broken: () => {
        this.#streamAgeMs = () => Infinity;
        this.changed();
        this.refresh();
      },
    });
  }

  /** Calls the listener now and after every change. @param {AbortSignal} [signal] */
  watch(listener, signal) {
    this.addEventListener('change', listener, { signal });
    listener();
  }

  changed() {
    const { residents = [], former_residents: former = [], summary } = this.status ?? {};
    this.residents = [...residents, ...former.map((each) => ({ ...each, former: true }))]
      .map((resident) => this.#present(resident))
      .sort(byUrgency);
    this.summary = presentSummary(summary, this.residents, this.contact);
    this.dispatchEvent(new Event('change'));
  }

  /** @returns {Contact} */
  get contact() {
    if (this.#refused) {
      return 'refused';
    }
    if (this.#failures > 1 || this.#statusAgeMs() > STALE_MS) {
      return 'lost';
    }
    if (this.status && !this.status.hub.healthy) {
      return 'stalled';
    }
    if (this.status && this.#streamAgeMs() < SILENCE_MS) {
      return 'live';
    }
    return this.status && this.#sinceStart() > STALE_MS ? 'silent' : 'connecting';
  }

  /** With their falls' clocks brought up to now. @param {Resident} resident @returns {Resident} */
  #present(resident) {
    const ageSeconds = this.#statusAgeMs() / 1000;
    const secondsTo = (time) => (Date.parse(time) - Date.parse(this.status.hub.time)) / 1000 - ageSeconds;
    const filed = resident.incidents.map((fall) => ({
      ...fall,
      elapsed_seconds: fall.elapsed_seconds + ageSeconds,
      asking_seconds: secondsTo(fall.cancel_until),
      arrival_seconds: secondsTo(fall.arrival_due),
    }));
    const unfiled = [...this.#unfiled.values()]
      .filter(({ alert }) => alert.resident === resident.id && !filed.some(({ id }) => id === alert.id))
      .map(({ alert, ageMs }) => ({
        ...alert,
        unfiled: true,
        elapsed_seconds: ageMs() / 1000,
        asking_seconds: (resident.cancel_window_seconds ?? 0) - ageMs() / 1000,
      }));
    const falls = [...filed, ...unfiled];
    return { ...resident, falls, situation: presentSituation(resident.situation, falls, this.contact) };
  }

  /** @param {string} id of a fall @param {string} action @param {object} [body] */
  async answer(id, action, body) {
    try {
      await post(path`incidents/${id}/${action}`, body);
    } catch (error) {
      // A fall that a restarted hub never filed could otherwise not be dismissed.
      if (error.status !== 404 || !this.#unfiled.delete(id)) {
        throw error;
      }
    }
  }

  /** @param {?string} id @returns {Resident | undefined} */
  resident(id) {
    return this.residents.find((resident) => resident.id === id);
  }

  /** @param {?string} id null for the hub itself */
  nameOf(id) {
    return this.resident(id)?.name ?? id ?? 'The hub';
  }

  /** Reads the status. A failure is not thrown, but shows in the contact. */
  async refresh() {
    const turn = ++this.#asked;
    const ageMs = stopwatch();
    try {
      // An edit of the config may give the token another role at any time.
      const [status, session] = await Promise.all([get('status'), get('session')]);
      if (turn > this.#answered) {
        useTimeZone(status.hub.timezone);
        this.#answered = turn;
        this.status = status;
        this.session = session;
        this.#statusAgeMs = ageMs;
        this.#failures = 0;
        this.#refused = false;
        this.#unfiled.forEach((fall) => this.#checkFiled(fall));
      }
    } catch (error) {
      if (turn > this.#answered) {
        this.#failures++;
        this.#refused ||= Boolean(error.refused);
      }
    }
    this.changed();
  }

  #event(name, data) {
    if (name === 'alert' && data.type === 'fall') {
      this.#unfiled.set(data.id, { alert: data, ageMs: stopwatch() });
      this.changed();
    }
    this.dispatchEvent(new Event('news'));
  }

  async #checkFiled(fall) {
    if (!fall.checking) {
      fall.checking = true;
      if (await get(path`incidents/${fall.alert.id}`).catch(() => null)) {
        await this.refresh();
        if (this.#failures === 0) {
          this.#unfiled.delete(fall.alert.id);
          this.changed();
        }
      }
      fall.checking = false;
    }
  }
}
