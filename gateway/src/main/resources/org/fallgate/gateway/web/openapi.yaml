openapi: 3.1.0
info:
  title: Fallgate
  version: "1"
  description: >-
    x-role is who may use a route besides the admin: a carer, the resident's own sensor, a relay, the holder
    of an incident's link, or anyone; a comma separates two. A field with no value may be left out, and
    more may be added.
security: [{bearer: []}]
paths:
  /api/v1/residents/{id}/samples:
    parameters: [{$ref: "#/components/parameters/id"}, {$ref: "#/components/parameters/sensor"}]
    post:
      x-role: sensor
      summary: Send samples, or a Sensor Logger batch
      security: [{bearer: []}, {sensorToken: []}]
      requestBody:
        required: true
        content:
          application/json:
            schema:
              anyOf:
                - $ref: "#/components/schemas/Samples"
                - {type: object, required: [payload], description: Sensor Logger's push format}
      responses:
        "200":
          description: Detection has taken every row.
          content:
            application/json:
              schema:
                properties:
                  accepted: {type: integer}
                  warning: {type: string, description: Why detection cannot use this sensor's data.}
        "499": {description: A setting in Sensor Logger must change; the text says which.}
        default: {$ref: "#/components/responses/Error"}
    get:
      x-role: admin
      summary: The newest samples that detection accepted
      parameters:
        - {name: seconds, in: query, schema: {type: integer, minimum: 1, maximum: 30, default: 5}}
      responses:
        "200": {$ref: "#/components/responses/Samples"}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/residents/{id}/record:
    parameters: [{$ref: "#/components/parameters/id"}, {$ref: "#/components/parameters/sensor"}]
    get:
      x-role: admin
      summary: Follow the samples that detection accepts, over a WebSocket
      description: Any text message from the client ends the stream early, once the hub has sent what it holds.
      parameters:
        - {name: seconds, in: query, schema: {type: integer, minimum: 1, maximum: 604800, default: 60}}
      responses:
        "101":
          description: One such object a message, at least once a second.
          content:
            application/json:
              schema:
                required: [samples, missed, dropped, link]
                properties:
                  samples:
                    type: array
                    description: Rows as a sensor sends them, unrounded, with t on the wearer's clock.
                    items: {type: array, items: {type: number}, minItems: 4, maxItems: 7}
                  missed: {type: integer, description: Samples so far that this client was too slow for.}
                  dropped: {type: integer, description: Samples so far that detection did not use.}
                  link: {type: string, description: What the sensor's link is doing.}
                  warning: {type: string, description: Why detection cannot use this sensor's data.}
                  end: {enum: [done, removed], description: Only in the last message.}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/relay:
    get:
      x-role: relay
      summary: The WebSocket of 'fallgate relay', which only a relay's token opens
      responses:
        "101": {description: Its messages may change.}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/radios:
    get:
      x-role: admin
      summary: Which radio holds each Bluetooth sensor, and its last 50 links
      responses:
        "200": {description: As the walk test shows it., content: {application/json: {schema: {type: array}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/radios/scan:
    post:
      x-role: admin
      summary: What each relay hears
      parameters:
        - {name: seconds, in: query, schema: {type: integer, minimum: 1, maximum: 20, default: 8}}
      responses:
        "200": {description: One item for each relay., content: {application/json: {schema: {type: array}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/incidents/{id}/trace:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      x-role: admin
      summary: The clip replayed under the rules now in force, as the page draws it
      responses:
        "200": {description: Its fields may change., content: {application/json: {schema: {type: object}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/residents/{id}/rules:
    parameters: [{$ref: "#/components/parameters/id"}, {$ref: "#/components/parameters/sensor"}]
    get:
      x-role: admin
      summary: The newest signals, the parameters in force, and the rules with their match counts
      responses:
        "200":
          description: A snapshot.
          content: {application/json: {schema: {$ref: "#/components/schemas/Inspection"}}}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/residents/{id}/stream:
    parameters: [{$ref: "#/components/parameters/id"}, {$ref: "#/components/parameters/sensor"}]
    get:
      x-role: sensor
      summary: Send samples over a WebSocket, one Samples object a message
      security: [{bearer: []}, {sensorToken: []}]
      responses:
        "101": {description: The hub sends only errors.}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/residents/{id}/help:
    parameters: [{$ref: "#/components/parameters/id"}]
    post:
      x-role: sensor,carer
      summary: Call for help, which opens an incident or joins the resident's unresolved one
      security: [{bearer: []}, {sensorToken: []}]
      responses:
        "200":
          description: The incident. A sensor's token is shown only id, type, resident, time and state.
          content: {application/json: {schema: {type: object, required: [id, type, state]}}}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/residents/{id}/cancel:
    parameters: [{$ref: "#/components/parameters/id"}]
    post:
      x-role: sensor,carer
      summary: "The resident's I'm OK; within the cancel window, nobody is called"
      security: [{bearer: []}, {sensorToken: []}]
      responses: &state
        "200":
          description: The resident's state as it now is.
          content: {application/json: {schema: {$ref: "#/components/schemas/ResidentState"}}}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/residents/{id}/state:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      x-role: sensor,carer
      summary: How far this resident's care has got, for a screen or a speaker of their own
      security: [{bearer: []}, {sensorToken: []}]
      responses: *state
  /api/v1/residents/{id}/pause:
    parameters: [{$ref: "#/components/parameters/id"}]
    post:
      x-role: carer
      summary: Silence this resident's health alerts for a time, but never a fall
      requestBody:
        required: true
        content:
          application/json:
            schema:
              required: [for]
              properties:
                reason: {type: string, maxLength: 100, default: away, examples: [charging, bathing]}
                for: {type: string, description: From 1s to 30d., examples: [45m, 2h, 3d]}
      responses: *state
    delete: {x-role: carer, summary: End the pause, responses: *state}
  /api/v1/residents/{id}/check:
    parameters: [{$ref: "#/components/parameters/id"}]
    post: {x-role: carer, summary: "I'll check, which holds an unwatched alert for 30 minutes", responses: *state}
  /api/v1/residents/{id}/history:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      x-role: carer
      summary: Counts for each local day, oldest first
      parameters:
        - {name: days, in: query, schema: {type: integer, minimum: 1, maximum: 366, default: 30}}
      responses:
        "200":
          description: Incidents marked false count only as false alarms.
          content:
            application/json:
              schema:
                type: array
                items:
                  properties:
                    date: {type: string, format: date}
                    falls: {type: integer}
                    near_falls: {type: integer}
                    false_alarms: {type: integer}
                    hours_covered: {type: number}
                    steps: {type: integer, description: "Only for a day of one resident that was watched for six hours, as are the next four."}
                    walking_s: {type: number}
                    cadence_spm: {type: [number, "null"]}
                    longest_walk_s: {type: number}
                    lying_s: {type: integer}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/residents/{id}/data:
    parameters: [{$ref: "#/components/parameters/id"}]
    delete:
      x-role: admin
      summary: Erase a resident's incidents, clips, history and unsent messages
      responses:
        "204": {description: Erased.}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/events:
    get:
      x-role: carer
      summary: Live alerts as server-sent events
      parameters:
        - {name: Last-Event-ID, in: header, schema: {type: string}}
        - $ref: "#/components/parameters/after"
        - $ref: "#/components/parameters/incidents"
      responses:
        "200":
          description: An Alert as each data line; an Incident where the event is named incident.
          content: {text/event-stream: {schema: {type: string}}}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/events/ws:
    get:
      x-role: carer
      summary: Live alerts over a WebSocket
      parameters:
        - $ref: "#/components/parameters/after"
        - $ref: "#/components/parameters/incidents"
      responses:
        "101": {description: "Each message has event_id, and an Alert's fields or an incident."}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/incidents:
    get:
      x-role: carer
      summary: Incidents, newest first
      parameters:
        - {name: resident, in: query, schema: {type: string}}
        - name: type
          in: query
          description: calls is falls and calls for help.
          schema: {enum: [calls, fall, help, near_fall, all], default: calls}
        - {name: state, in: query, schema: {enum: [all, open, acknowledged, resolved], default: all}}
        - {name: before, in: query, schema: {type: string, format: date-time}}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 500, default: 100}}
      responses:
        "200":
          description: The incidents.
          content:
            application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Incident"}}}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/incidents/{id}:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      x-role: carer
      summary: One incident
      responses: &incident
        "200":
          description: The incident as it now is.
          content: {application/json: {schema: {$ref: "#/components/schemas/Incident"}}}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/incidents/{id}/ack:
    parameters: [{$ref: "#/components/parameters/id"}]
    post: {x-role: carer, summary: "I'm coming: hold the calls back", responses: *incident}
  /api/v1/incidents/{id}/arrived:
    parameters: [{$ref: "#/components/parameters/id"}]
    post: {x-role: carer, summary: "I'm here: end the calls", responses: *incident}
  /api/v1/incidents/{id}/resolve:
    parameters: [{$ref: "#/components/parameters/id"}]
    post:
      x-role: carer
      summary: Close the incident, or add an outcome or a note to one that is closed
      requestBody:
        content:
          application/json:
            schema:
              properties:
                outcome: {$ref: "#/components/schemas/Outcome"}
                note: {type: string, maxLength: 2000, description: An empty one takes the note away.}
                verdict: {enum: ["false"], description: Marks it false in the same step.}
                amend:
                  type: boolean
                  description: >-
                    On an incident that someone else has closed, true changes what they recorded and
                    false is refused with 409. If absent, it may only add to it.
      responses: *incident
  /api/v1/incidents/{id}/verdict:
    parameters: [{$ref: "#/components/parameters/id"}]
    post:
      x-role: carer
      summary: Mark an incident real, false or a test; false resolves it, real may open it again, and test changes no call
      requestBody:
        required: true
        content:
          application/json:
            schema: {required: [verdict], properties: {verdict: {enum: [real, "false", test]}}}
      responses: *incident
  /api/v1/incidents/{id}/clip:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      x-role: carer
      summary: The motion from 10 s before to 10 s after, on the clock of the alert's t
      responses:
        "200": {$ref: "#/components/responses/Samples"}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/incidents/{id}/clip.csv:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      x-role: carer
      summary: The same motion as a recording that replay reads
      responses:
        "200": {description: The recording., content: {text/csv: {schema: {type: string}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/resident:
    get:
      x-role: sensor
      summary: The state of the resident whose sensor token this is
      responses:
        "200":
          description: The state.
          content: {application/json: {schema: {$ref: "#/components/schemas/ResidentState"}}}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/residents:
    get:
      x-role: carer
      summary: Those in the config, and then those who are known only by what is stored
      responses:
        "200":
          description: The residents.
          content:
            application/json:
              schema:
                type: array
                items: {properties: {id: {type: string}, name: {type: string}, former: {type: boolean}}}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/alerts:
    get:
      x-role: carer
      summary: Stored health alerts, the hub's own and those of site rules, newest first
      parameters:
        - {name: resident, in: query, schema: {type: string}}
        - {name: before, in: query, schema: {type: string, format: date-time}}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 500, default: 100}}
      responses:
        "200":
          description: The alerts. One that came again within a minute has a count of repeats.
          content:
            application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Alert"}}}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/report:
    get:
      x-role: carer
      summary: The figures of a period, by default the last 30 days
      parameters: &period
        - {name: resident, in: query, description: Absent for everyone., schema: {type: string}}
        - {name: name, in: query, description: "Which occupant of that id; by default the present one.", schema: {type: string}}
        - {name: from, in: query, description: The first local day., schema: {type: string, format: date}}
        - {name: to, in: query, description: The last local day., schema: {type: string, format: date}}
        - {name: days, in: query, description: Instead of from., schema: {type: integer, minimum: 1, maximum: 3660}}
      responses:
        "200":
          description: The figures.
          content: {application/json: {schema: {$ref: "#/components/schemas/Report"}}}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/report.csv:
    get:
      x-role: carer
      summary: A row for each incident of a period, by default all that are stored
      parameters: *period
      responses:
        "200": {description: "UTF-8 with a byte order mark, oldest first.", content: {text/csv: {schema: {type: string}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/channels/{id}/test:
    parameters: [{$ref: "#/components/parameters/id"}]
    post:
      x-role: admin
      summary: Send a test message once, and wait for the outcome
      responses:
        "200": {description: The channel took it.}
        "502": {$ref: "#/components/responses/Error"}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/status:
    get:
      x-role: carer
      summary: The hub, its residents, its channels and its latency
      responses:
        "200":
          description: A snapshot.
          content: {application/json: {schema: {$ref: "#/components/schemas/Status"}}}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/session:
    get:
      x-role: carer
      summary: The token's role, and whether the hub is open to this machine without one
      responses:
        "200":
          description: The role.
          content:
            application/json:
              schema:
                properties:
                  role: {enum: [admin, carer]}
                  carer: {type: string, description: The name that the config gives this token.}
                  residents: {type: array, items: {type: string}, description: The only ones that this token may see.}
                  open: {type: boolean}
                  demo: {type: boolean, description: Whether this hub is the demo.}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/openapi.yaml:
    get:
      x-role: carer
      summary: This description
      responses:
        "200": {description: YAML.}
        default: {$ref: "#/components/responses/Error"}
  /metrics:
    get:
      x-role: carer
      summary: Prometheus metrics
      responses:
        "200": {description: The text format., content: {text/plain: {schema: {type: string}}}}
        default: {$ref: "#/components/responses/Error"}
  /ack/{id}/{key}:
    parameters:
      - $ref: "#/components/parameters/id"
      - {name: key, in: path, required: true, schema: {type: string}}
    get:
      x-role: link
      summary: The resident's situation and the next step; it changes nothing
      security: []
      responses: &page
        "200": {description: A page., content: {text/html: {schema: {type: string}}}}
        default: {$ref: "#/components/responses/Error"}
    post:
      x-role: link
      summary: Say that someone is coming, for all of the resident's incidents
      security: []
      responses: &answered
        "200": {description: A page., content: {text/html: {schema: {type: string}}}}
        "303": {description: "Back to the link, for a client that accepts text/html."}
        default: {$ref: "#/components/responses/Error"}
  /ack/{id}/{key}/arrived:
    parameters:
      - $ref: "#/components/parameters/id"
      - {name: key, in: path, required: true, schema: {type: string}}
    get:
      x-role: link
      summary: The resident's situation and the next step; it changes nothing
      security: []
      responses: *page
    post: {x-role: link, summary: Say that someone is there, security: [], responses: *answered}
  /unwatched/{id}/{key}:
    parameters: &link
      - $ref: "#/components/parameters/id"
      - {name: key, in: path, required: true, schema: {type: string}}
    get: &unwatched
      x-role: link
      summary: Why the resident is unwatched, and the two answers; it changes nothing
      security: []
      responses: *page
    post: {x-role: link, summary: "Say I'll check", security: [], responses: *answered}
  /unwatched/{id}/{key}/out:
    parameters: *link
    get: *unwatched
    post: {x-role: link, summary: "Say that they are out, which pauses them", security: [], responses: *answered}
  /healthz:
    get:
      x-role: anyone
      summary: Whether detection and incident handling are advancing
      security: []
      responses:
        "200": {description: They are.}
        "503": {description: One has stalled.}
  /:
    get:
      x-role: anyone
      summary: The live page, which asks for a token itself
      security: []
      responses: *page
  /page/{file}:
    parameters: [{name: file, in: path, required: true, schema: {type: string}}]
    get:
      x-role: anyone
      summary: The page's service worker
      security: []
      responses:
        "200": {description: The file.}
        default: {$ref: "#/components/responses/Error"}
  /page/{folder}/{file}:
    parameters:
      - {name: folder, in: path, required: true, schema: {type: string}}
      - {name: file, in: path, required: true, schema: {type: string}}
    get:
      x-role: anyone
      summary: A script, style sheet or icon of the page
      security: []
      responses:
        "200": {description: The file.}
        default: {$ref: "#/components/responses/Error"}
  /page/{version}/{folder}/{file}:
    parameters:
      - {name: version, in: path, required: true, schema: {type: string}}
      - {name: folder, in: path, required: true, schema: {type: string}}
      - {name: file, in: path, required: true, schema: {type: string}}
    get:
      x-role: anyone
      summary: The same, for a browser to keep; only in the version that the page now names
      security: []
      responses:
        "200": {description: The file.}
        default: {$ref: "#/components/responses/Error"}
components:
  securitySchemes:
    bearer: {type: http, scheme: bearer}
    sensorToken: {type: apiKey, in: query, name: token, description: Only a sensor's own token.}
  parameters:
    id: {name: id, in: path, required: true, schema: {type: string}}
    sensor:
      name: sensor
      in: query
      description: Which of the resident's sensors. A sensor's own token needs none, and nor does an only sensor.
      schema: {type: string}
    after: {name: after, in: query, description: Resume after this event., schema: {type: string}}
    incidents:
      name: incidents
      in: query
      description: Also send each incident, without its timeline, when it changes.
      schema: {type: boolean, default: false}
  responses:
    Samples:
      description: Samples.
      content: {application/json: {schema: {$ref: "#/components/schemas/Samples"}}}
    Error:
      description: What was wrong and what to do.
      content: {application/json: {schema: {required: [error], properties: {error: {type: string}}}}}
  schemas:
    Samples:
      properties:
        samples:
          type: array
          items:
            description: "t, ax, ay, az and optionally gx, gy, gz: seconds, g and degrees a second"
            type: array
            items: {type: [number, "null"]}
            oneOf: [{minItems: 4, maxItems: 4}, {minItems: 7, maxItems: 7}]
        battery: {type: number, minimum: 0, maximum: 100}
    Alert:
      required: [id, type, resident, time, rule, latency_ms]
      properties:
        id: {type: string}
        type: {type: string}
        resident: {type: [string, "null"]}
        time: {type: string, format: date-time}
        rule: {type: string}
        latency_ms: {type: number}
        lead_time_ms: {type: number}
        model: {type: string}
        confidence: {type: number}
        t: {type: number}
        impact_t: {type: number}
        warning_t: {type: number}
        rules_version: {type: string}
        model_version: {type: string}
        detail: {type: string}
        unconfirmed: {type: boolean}
        degraded: {type: boolean}
        stale: {type: boolean}
        urgency: {enum: [low, normal, high], description: Only if its rule gave one.}
        sensor: {type: string, description: The id of the sensor that it came from or is about.}
        heard_by: {type: string, description: The id of the relay that held the sensor's link.}
        sensor_not_worn: {type: boolean, description: That sensor lay somewhere at the time.}
    Outcome: {enum: [unhurt, hurt, ambulance]}
    Cause: {enum: [not_arrived, long_lie, help, verdict], description: Why it last opened again.}
    Pause:
      type: [object, "null"]
      properties:
        reason: {type: string}
        until: {type: string, format: date-time}
        by: {type: string}
        carer: {type: string}
    Care:
      properties:
        incident: {type: [string, "null"], description: The newest that is unresolved.}
        fall: {type: boolean, description: A fall is unresolved.}
        help: {type: boolean, description: A call for help is unresolved.}
        cancel_until:
          type: [string, "null"]
          format: date-time
          description: "While the resident is asked: Are you all right?"
        calling: {type: boolean, description: "People are being called, and nobody has answered."}
        unreachable: {type: boolean, description: No channel can take a call now.}
        unwatched:
          description: No sensor has watched them for a while, and one should.
          type: [object, "null"]
          properties:
            since: {type: string, format: date-time}
            alert: {type: string, description: The id of the latest unwatched alert.}
            calling: {type: boolean, description: "People are being told, and nobody has answered."}
            held_until: {type: string, format: date-time, description: After "I'll check".}
            carer: {type: string}
        coming_since: {type: [string, "null"], format: date-time, description: Help is on its way.}
        carer: {type: [string, "null"], description: "Who has arrived, or else is coming."}
        arrived: {type: boolean}
        on_floor: {type: boolean, description: They have not got up from a fall that is not marked false.}
    Tone: {enum: [alarm, attended, warn, unknown, ok]}
    Situation:
      description: How a resident is. Every surface shows this one answer.
      properties:
        stage:
          description: Most urgent first.
          enum: [not_arrived, still_down, help, fallen, still_down_after_answer, up_again, asking, coming,
            down_after_close, attended, not_detecting, no_data, no_signal, not_worn, sensor_fault,
            poor_signal, unreachable, battery_low, input_problem, paused, planned_rest, not_closed, not_up,
            all_right]
        tone: {$ref: "#/components/schemas/Tone"}
        headline: {type: string}
        advice: {type: string}
        rank: {type: integer, description: Lower is more urgent.}
        alarm: {type: boolean, description: It takes over the carers' screens.}
        news: {type: string, description: Changes whenever there is something new to tell.}
    ResidentState:
      allOf: [{$ref: "#/components/schemas/Care"}]
      properties:
        resident: {type: string}
        name: {type: string}
        time: {type: string, format: date-time, description: The hub's clock.}
        watched: {type: boolean}
        pause: {$ref: "#/components/schemas/Pause"}
        situation: {$ref: "#/components/schemas/Situation"}
        screen:
          description: The situation in words for the resident.
          properties:
            kind: {enum: [calm, reminder, asking, calling, unreachable, coming]}
            headline: {type: string}
            text: {type: string}
            may_cancel: {type: boolean}
        cancelled: {type: boolean, description: "They have said that they are all right, but it is unresolved."}
        taken: {type: boolean, description: "After a cancel, whether there was anything to cancel."}
    Incident:
      required: [id, type, resident, resident_name, time, state, urgency, alert]
      properties:
        id: {type: string}
        type: {enum: [fall, help, near_fall]}
        resident: {type: string}
        resident_name: {type: string, description: The name that it was stored under.}
        time: {type: string, format: date-time}
        state: {enum: [open, acknowledged, resolved]}
        urgency: {enum: [low, normal, high, critical]}
        verdict: {enum: [real, "false", test, null]}
        location: {type: string}
        notes: {type: string, description: "The resident's, from the config."}
        down: {type: boolean, description: The resident has not got up from this fall.}
        cancel_until: {type: string, format: date-time, description: While the cancel window runs.}
        help_at: {type: string, format: date-time, description: The latest call for help.}
        help_carer: {type: string}
        cancelled_at: {type: string, format: date-time}
        cancelled_carer: {type: string}
        acknowledged_at: {type: string, format: date-time}
        acknowledged_carer: {type: string}
        arrival_due: {type: string, format: date-time, description: When it opens again.}
        arrived_at: {type: string, format: date-time}
        arrived_carer: {type: string}
        arrivals: {type: integer}
        resolved_at: {type: string, format: date-time}
        resolved_carer: {type: string}
        outcome: {$ref: "#/components/schemas/Outcome"}
        note: {type: string}
        reopened_at:
          type: string
          format: date-time
          description: Earlier answers are then only in the timeline.
        reopened_for: {$ref: "#/components/schemas/Cause"}
        reopenings: {type: integer}
        alert: {$ref: "#/components/schemas/Alert"}
        timeline:
          type: array
          items:
            required: [time, event]
            properties:
              time: {type: string, format: date-time}
              event: {type: string}
              alert: {$ref: "#/components/schemas/Alert"}
              by: {enum: [admin, carer, sensor, link, ntfy, mqtt, button, wearable, rule, hub]}
              carer: {type: string, description: The name that the config gives the token.}
              outcome: {$ref: "#/components/schemas/Outcome"}
              note: {type: string}
              verdict: {type: string}
              channel: {type: string}
              type: {type: string}
              message_id: {type: string}
              reminder: {type: boolean}
              reason: {type: string}
    Counts:
      description: An incident that is marked false counts only as a false alarm, and a test not at all.
      properties:
        falls: {type: integer}
        calls_for_help: {type: integer}
        near_falls: {type: integer}
        false_alarms: {type: integer}
        hours_covered: {type: number}
        steps: {type: integer, description: "Only for a day of one resident that was watched for six hours, as are the next four."}
        walking_s: {type: number}
        cadence_spm: {type: [number, "null"]}
        longest_walk_s: {type: number}
        lying_s: {type: integer}
    Spread:
      properties:
        count: {type: integer}
        median_seconds: {type: number}
        longest_seconds: {type: integer}
    Report:
      properties:
        from: {type: string, format: date}
        to: {type: string, format: date}
        start: {type: string, format: date-time, description: When the first day began.}
        end: {type: string, format: date-time, description: When the last day ends.}
        timezone: {type: string}
        total: {$ref: "#/components/schemas/Counts"}
        hours: {type: array, description: By local hour from 0 to 23., items: {$ref: "#/components/schemas/Counts"}}
        days: {type: array, description: Each has its date., items: {$ref: "#/components/schemas/Counts"}}
        residents: {type: array, description: Each has an id and a name., items: {$ref: "#/components/schemas/Counts"}}
        strips:
          description: The period's last days, 100 strips at most.
          type: array
          items:
            properties:
              id: {type: string}
              name: {type: string}
              date: {type: string, format: date}
              minutes: {type: integer, description: The length of the day.}
              parts:
                description: From midnight on.
                type: array
                items:
                  properties:
                    state: {enum: [watched, not_worn, no_signal, planned, paused, hub_off]}
                    minutes: {type: integer}
        time_to_answer: {$ref: "#/components/schemas/Spread"}
        time_to_arrive: {$ref: "#/components/schemas/Spread"}
        time_on_floor: {$ref: "#/components/schemas/Spread"}
        cancelled: {type: integer}
        unanswered: {type: integer, description: Falls and calls that nobody answered.}
        outcomes: {description: "Counts of unhurt, hurt, ambulance and unrecorded.", additionalProperties: {type: integer}}
    Inspection:
      properties:
        setup: {type: object, description: "The profile, preset, placement and overrides in force."}
        rules_version: {type: string}
        reload_waiting: {type: boolean, description: An edit waits for a fall to be decided.}
        signals:
          description: By name, over the newest second of samples.
          additionalProperties:
            properties: {now: {type: number}, min: {type: number}, max: {type: number}}
        parameters:
          type: array
          items:
            properties:
              name: {type: string}
              value: {type: number}
              usual: {type: number, description: The preset's value.}
              min: {type: number}
              max: {type: number}
              unit: {type: string}
              description: {type: string}
              signal: {type: string, description: The signal that a rule compares it with.}
        rules:
          type: array
          items:
            properties:
              name: {type: string}
              file: {type: string}
              line: {type: integer}
              description: {type: string}
              matches: {type: integer, description: Since the rules were loaded.}
              problem: {type: string}
    Status:
      properties:
        hub:
          properties:
            id: {type: string}
            name: {type: string}
            time: {type: string, format: date-time}
            timezone: {type: string}
            uptime_seconds: {type: integer}
            healthy: {type: boolean}
            stalled: {type: array, items: {enum: [detection, incidents]}}
            storage_problem: {type: [string, "null"]}
            nobody_to_call: {type: boolean, description: No channel takes calls.}
            event_clients: {type: integer}
            arrive_within_seconds: {type: [integer, "null"]}
            rule_error:
              description: A refused edit, or else the last failure of a loaded rule.
              type: [object, "null"]
              properties:
                time: {type: string, format: date-time}
                resident: {type: [string, "null"]}
                message: {type: string}
            config_error:
              description: Why the saved config was refused. The one before it is still in force.
              type: [object, "null"]
              properties:
                time: {type: string, format: date-time}
                message: {type: string}
            config_applied: {type: string, format: date-time, description: When the config in force was applied.}
            compiling: {type: boolean, description: An edit of the rules is being compiled and tested.}
            restart_needed:
              description: The keys of the saved config that take effect only after a restart.
              type: array
              items: {type: string}
            self_test:
              description: Whether the running rules and models confirmed a made-up fall.
              properties:
                passed: {type: boolean}
                detail: {type: string}
        residents:
          type: array
          items:
            properties:
              id: {type: string}
              name: {type: string}
              watched: {type: boolean, description: "Some sensor is worn, reporting and usable."}
              lead_sensor: {type: string, description: The one whose type and readings stand here.}
              sensor: {enum: [network, mqtt, ble]}
              sensors:
                description: Each also has its own placement and readings, from states to rules_version.
                type: array
                items:
                  properties:
                    id: {type: string}
                    type: {enum: [network, mqtt, ble]}
                    worn: {type: [boolean, "null"]}
                    reporting: {type: boolean}
                    watching: {type: boolean}
              zone: {type: integer, description: The number at an alarm centre.}
              profile: {type: string}
              preset: {type: string}
              placement: {type: string}
              parameters: {additionalProperties: {type: number}}
              states: {additionalProperties: {type: string}}
              link: {type: string}
              seconds_since_data: {type: number}
              battery_percent: {type: integer}
              battery_low: {type: boolean}
              usable: {type: boolean, description: No fault keeps a fall from being seen.}
              cannot_warn: {type: string}
              heard_by: {type: string, description: The relay that brought the newest samples.}
              faults: {type: array, items: {type: string}}
              samples: {type: integer}
              dropped_samples: {type: integer}
              bad_frames: {type: integer}
              sample_rate_hz: {type: number}
              packet_rate_hz: {type: number}
              loss_share: {type: number, description: "The share of samples missing from about the last 10 s, not counting a time when the sensor was off."}
              rules_version: {type: string}
              location: {type: string}
              notes: {type: string}
              cancel_window_seconds: {type: number}
              situation: {$ref: "#/components/schemas/Situation"}
              reporting: {type: boolean, description: The sensor's last word is recent enough to describe the present.}
              care: {$ref: "#/components/schemas/Care"}
              pause: {$ref: "#/components/schemas/Pause"}
              inputs:
                type: array
                items:
                  properties:
                    name: {type: string}
                    topic: {type: string}
                    connected: {type: boolean, description: Whether the broker is there.}
                    value: {type: string}
                    active: {type: boolean}
                    seconds_since_value: {type: number}
                    messages: {type: integer}
                    unreadable: {type: integer}
                    problem: {type: string}
              incidents: &unresolved
                description: Unresolved falls and calls for help, oldest first.
                type: array
                items:
                  properties:
                    id: {type: string}
                    resident: {type: string}
                    resident_name: {type: string}
                    state: {type: string}
                    urgency: {type: string}
                    time: {type: string, format: date-time}
                    elapsed_seconds: {type: integer}
                    type: {enum: [fall, help]}
                    reopened_for: {$ref: "#/components/schemas/Cause"}
                    cancel_until: {type: string, format: date-time}
                    help_at: {type: string, format: date-time}
                    cancelled_at: {type: string, format: date-time}
                    acknowledged_at: {type: string, format: date-time}
                    arrival_due: {type: string, format: date-time}
                    arrived_at: {type: string, format: date-time}
                    reopenings: {type: integer}
                    fell_since_arrival: {type: boolean, description: They have had another fall since someone came.}
                    long_lie_since_answer: {type: boolean, description: "Still down after the answer, with nobody there."}
                    carer: {type: string, description: "Who has arrived, or else is coming."}
        former_residents:
          description: Those who have left the config with an incident unresolved.
          type: array
          items:
            properties:
              id: {type: string}
              name: {type: string}
              situation: {$ref: "#/components/schemas/Situation"}
              care: {$ref: "#/components/schemas/Care"}
              incidents: *unresolved
        summary:
          description: The whole home in one line, as far as the token may see it.
          properties:
            tone: {$ref: "#/components/schemas/Tone"}
            headline: {type: string}
            advice: {type: string}
            trouble: {type: array, items: {type: string}, description: "Who cannot be reached, and who is not watched."}
        relays:
          type: array
          items:
            properties:
              id: {type: string}
              name: {type: string}
              connected: {type: boolean}
              problem: {type: string}
              lost_packets: {type: integer}
        channels:
          type: array
          items:
            properties:
              id: {type: string}
              type: {enum: [webhook, ntfy, mqtt, sia-dc09]}
              ok: {type: boolean}
              problem: {type: string}
              pending: {type: integer}
              delivered: {type: integer}
              failed_attempts: {type: integer}
              last_delivered: {type: string, format: date-time, description: Absent until it has taken a message with its present settings.}
        latency:
          additionalProperties:
            properties:
              count: {type: integer}
              p50_ms: {type: number}
              p99_ms: {type: number}
              max_ms: {type: number}
