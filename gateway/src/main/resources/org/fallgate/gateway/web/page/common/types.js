// The parts of the API that the page reads. openapi.yaml describes them in full.

/**
 * @typedef {object} Session
 * @property {'admin' | 'carer' | 'sensor'} role
 * @property {string} [carer] their name
 * @property {string} [resident] whose sensor token it is
 * @property {string[]} [residents] those that a limited carer may see
 * @property {boolean} open whether the hub asks for no token
 * @property {boolean} demo
 */

/**
 * @typedef {object} Status
 * @property {{name: string, time: string, timezone: string, healthy: boolean, stalled: string[],
 *   storage_problem?: string, rule_error?: {time: string, message: string},
 *   config_error?: {time: string, message: string}, restart_needed?: string[],
 *   config_applied: string, compiling?: boolean,
 *   self_test?: {passed: boolean, detail: string}}} hub
 * @property {Resident[]} residents
 * @property {Resident[]} former_residents
 * @property {Summary} summary
 * @property {Channel[]} channels
 * @property {Record<string, {count: number, p50_ms: number, p99_ms: number, max_ms: number}>} latency
 */

/**
 * @typedef {object} Resident
 * @property {string} id
 * @property {string} name
 * @property {'network' | 'mqtt' | 'ble'} sensor the type of the lead sensor, whose readings follow
 * @property {string} lead_sensor
 * @property {Sensor[]} sensors
 * @property {string} [location]
 * @property {string} [notes]
 * @property {Record<string, string>} states
 * @property {Record<string, number>} parameters
 * @property {string} link
 * @property {number} [seconds_since_data]
 * @property {number} [battery_percent]
 * @property {string} [cannot_warn]
 * @property {string[]} faults
 * @property {number} dropped_samples
 * @property {number} bad_frames
 * @property {number} sample_rate_hz
 * @property {number} packet_rate_hz
 * @property {number} loss_share
 * @property {number} cancel_window_seconds
 * @property {{reason: string, until: string}} [pause]
 * @property {{name: string, topic: string, problem?: string}[]} inputs
 * @property {boolean} reporting the sensor's last word is recent enough to describe the present
 * @property {Situation} situation
 * @property {{carer: ?string, unwatched: ?{calling: boolean}}} [care]
 * @property {Fall[]} incidents oldest first
 * @property {Fall[]} falls added by the page: the incidents as of now, and those not yet filed
 * @property {boolean} [former] has left the config, and has only an id, a name, a situation and incidents
 */

/**
 * One of a resident's sensors. It also has each of the readings that a Resident has.
 * @typedef {{id: string, type: string, placement: string, worn: ?boolean, reporting: boolean,
 *   watching: boolean, battery_low: boolean, battery_percent?: number}} Sensor
 */

/**
 * A fall or call for help that is not resolved.
 * @typedef {object} Fall
 * @property {string} id
 * @property {string} resident
 * @property {'fall' | 'help'} type
 * @property {string} time
 * @property {number} elapsed_seconds
 * @property {string} [cancel_until]
 * @property {string} [arrival_due]
 * @property {string} [arrived_at]
 * @property {number} [asking_seconds] until cancel_until, by this page's count
 * @property {number} [arrival_seconds] until arrival_due, by this page's count
 * @property {boolean} [unfiled] heard on the stream, but not in the status
 */

/**
 * @typedef {object} Channel
 * @property {string} id
 * @property {string} type
 * @property {boolean} ok
 * @property {string} [problem]
 * @property {number} pending
 * @property {number} delivered
 * @property {string} [last_delivered]
 */

/**
 * @typedef {object} Alert
 * @property {string} id
 * @property {string} type
 * @property {?string} resident
 * @property {string} [sensor]
 * @property {string} time
 * @property {string} rule
 * @property {string} [rules_version]
 * @property {string} [model]
 * @property {string} [model_version]
 * @property {number} [confidence]
 * @property {number} latency_ms
 * @property {number} [lead_time_ms]
 * @property {number} t
 * @property {number} [impact_t]
 * @property {number} [warning_t]
 * @property {string} [detail]
 * @property {boolean} [unconfirmed]
 * @property {boolean} [degraded]
 * @property {boolean} [stale]
 * @property {number} [repeats]
 */

/**
 * @typedef {object} Incident
 * @property {string} id
 * @property {'fall' | 'help' | 'near_fall'} type
 * @property {string} [arrived_at]
 * @property {string} [outcome]
 * @property {string} [note]
 * @property {string} resident_name
 * @property {string} time
 * @property {'open' | 'acknowledged' | 'resolved'} state
 * @property {?('real' | 'false' | 'test')} verdict
 * @property {Alert} alert
 * @property {Entry[]} timeline
 */

/**
 * @typedef {{time: string, event: string, alert?: Alert, by?: string, verdict?: string,
 *   channel?: string, type?: string, reminder?: boolean, reason?: string, carer?: string,
 *   outcome?: string, note?: string}} Entry
 */

/**
 * @typedef {object} Inspection
 * @property {{profile?: string, preset: string, placement: string}} setup
 * @property {string} rules_version
 * @property {boolean} reload_waiting
 * @property {Record<string, {now: number, min: number, max: number}>} signals
 * @property {Parameter[]} parameters
 * @property {{name: string, file: string, line: number, description: string, matches: number,
 *   problem?: string}[]} rules
 */

/**
 * @typedef {{name: string, value: number, usual: number, min: number, max: number, unit: string,
 *   description: string, signal?: string}} Parameter
 */

/**
 * @typedef {{falls: number, calls_for_help: number, near_falls: number, false_alarms: number,
 *   hours_covered: number}} Counts
 * @typedef {{count: number, median_seconds?: number, longest_seconds?: number}} Spread
 * @typedef {{from: string, to: string, start: string, end: string, timezone: string, total: Counts,
 *   hours: Counts[], days: (Counts & {date: string})[], residents: (Counts & {name: string})[],
 *   time_to_answer: Spread, time_to_arrive: Spread, time_on_floor: Spread, cancelled: number,
 *   unanswered: number, outcomes: Record<string, number>, strips: Strip[]}} Figures
 * @typedef {{id: string, name: string, date: string, minutes: number,
 *   parts: {state: string, minutes: number}[]}} Strip
 */

/**
 * @typedef {{kind: string, headline: string, text?: string, may_cancel?: boolean}} Screen
 * @typedef {{time: string, incident: ?string, cancel_until: ?string, screen: Screen,
 *   taken?: boolean}} ResidentState
 */

/**
 * @typedef {'ok' | 'warn' | 'alarm' | 'attended' | 'unknown'} Tone
 * @typedef {{tone: Tone, headline: string, advice: string, trouble: string[]}} Summary
 */

/**
 * How the hub says that a resident is.
 * @typedef {object} Situation
 * @property {string} stage
 * @property {Tone} tone
 * @property {string} headline
 * @property {string} advice
 * @property {number} rank lower is more urgent
 * @property {boolean} alarm it takes over the screen
 * @property {string} news changes whenever there is something new to tell
 */

/**
 * One screen. It stops its work when the signal aborts.
 * @callback View
 * @param {import('../hub/hub.js').Hub} hub
 * @param {AbortSignal} signal
 * @param {string} argument the rest of the address
 * @returns {HTMLElement}
 */

export {};
