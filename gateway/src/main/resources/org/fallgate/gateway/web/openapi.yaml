openapi: 3.1.0
info:
  title: Fallgate
  version: "1"
  description: >-
    x-role is who may use a route besides the admin: a carer, the resident's own sensor, the holder
    of an incident's link, or anyone. A field with no value may be left out, and more may be added.
security: [{bearer: []}]
paths:
  /api/v1/residents/{id}/samples:
    parameters: [{$ref: "#/components/parameters/id"}]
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
  /api/v1/residents/{id}/rules:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      x-role: admin
      summary: The newest signals, the parameters in force, and the rules with their match counts
      responses:
        "200":
          description: A snapshot.
          content: {application/json: {schema: {$ref: "#/components/schemas/Inspection"}}}
        default: {$ref: "#/components/responses/Error"}
  /api/v1/residents/{id}/stream:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      x-role: sensor
      summary: Send samples over a WebSocket, one Samples object a message
      security: [{bearer: []}, {sensorToken: []}]
      responses:
        "101": {description: The hub sends only errors.}
        default: {$ref: "#/components/responses/Error"}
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
        - {name: type, in: query, schema: {enum: [fall, near_fall, all], default: fall}}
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
    post: {x-role: carer, summary: "I'm coming: end the escalation", responses: *incident}
  /api/v1/incidents/{id}/resolve:
    parameters: [{$ref: "#/components/parameters/id"}]
    post: {x-role: carer, summary: "I'm OK: close the incident", responses: *incident}
  /api/v1/incidents/{id}/verdict:
    parameters: [{$ref: "#/components/parameters/id"}]
    post:
      x-role: carer
      summary: Mark an incident real or false; false also resolves it
      requestBody:
        required: true
        content:
          application/json:
            schema: {required: [verdict], properties: {verdict: {enum: [real, "false"]}}}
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
      summary: A page with one button; it changes nothing
      security: []
      responses: &page
        "200": {description: A page., content: {text/html: {schema: {type: string}}}}
        default: {$ref: "#/components/responses/Error"}
    post: {x-role: link, summary: Acknowledge this incident, security: [], responses: *page}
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
      summary: A script, style sheet or icon of the page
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
    Incident:
      required: [id, type, resident, resident_name, time, state, urgency, alert]
      properties:
        id: {type: string}
        type: {enum: [fall, near_fall]}
        resident: {type: string}
        resident_name: {type: string}
        time: {type: string, format: date-time}
        state: {enum: [open, acknowledged, resolved]}
        urgency: {enum: [low, normal, high, critical]}
        verdict: {enum: [real, "false", null]}
        acknowledged_at: {type: string, format: date-time}
        resolved_at: {type: string, format: date-time}
        alert: {$ref: "#/components/schemas/Alert"}
        timeline:
          type: array
          items:
            required: [time, event]
            properties:
              time: {type: string, format: date-time}
              event: {type: string}
              alert: {$ref: "#/components/schemas/Alert"}
              by: {enum: [admin, carer, link, mqtt, hub]}
              verdict: {type: string}
              channel: {type: string}
              type: {type: string}
              message_id: {type: string}
              reminder: {type: boolean}
              reason: {type: string}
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
            event_clients: {type: integer}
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
              sensor: {enum: [network, mqtt, ble]}
              profile: {type: string}
              preset: {type: string}
              placement: {type: string}
              parameters: {additionalProperties: {type: number}}
              states: {additionalProperties: {type: string}}
              link: {type: string}
              seconds_since_data: {type: number}
              battery_percent: {type: integer}
              cannot_warn: {type: string}
              faults: {type: array, items: {type: string}}
              samples: {type: integer}
              dropped_samples: {type: integer}
              bad_frames: {type: integer}
              sample_rate_hz: {type: number}
              packet_rate_hz: {type: number}
              loss_share: {type: number}
              rules_version: {type: string}
              incidents:
                description: Unresolved falls, oldest first.
                type: array
                items:
                  properties:
                    id: {type: string}
                    resident: {type: string}
                    state: {type: string}
                    urgency: {type: string}
                    time: {type: string, format: date-time}
                    elapsed_seconds: {type: integer}
        channels:
          type: array
          items:
            properties:
              id: {type: string}
              type: {enum: [webhook, ntfy, mqtt]}
              ok: {type: boolean}
              problem: {type: string}
              pending: {type: integer}
              delivered: {type: integer}
              failed_attempts: {type: integer}
              last_delivered: {type: string, format: date-time}
        latency:
          additionalProperties:
            properties:
              count: {type: integer}
              p50_ms: {type: number}
              p99_ms: {type: number}
              max_ms: {type: number}
