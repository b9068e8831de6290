# Fallgate's config. docs/configuration.md describes every key. Paths start from this file's folder.
# It holds secrets, so keep it readable only by you and the gateway.
# Changes apply when you save. The log and the status name any that need a restart, such as the port.

# Incidents, their clips, unsent alerts and the zones at an alarm centre.
data_dir: ./data

hub:
  # It is part of the MQTT topics, so no two hubs on one broker may share it.
  id: ${HUB_ID}
  name: Fallgate
  # For the times in messages, and for rules that read the time of day.
  timezone: "${TIMEZONE}"

http:
  # With 127.0.0.1 only this machine can connect. 0.0.0.0 lets in phones, relays and network sensors.
  bind: 127.0.0.1
  port: ${PORT}
  # For the installer: it may do everything.
  admin_token: "${TOKEN}"
  # For carers: they may see residents and answer alerts.
  carer_tokens: ["${TOKEN}"]

# Carers with a token each, so that the timeline and the messages say who answered.
# A relative should see only their own resident: add residents: [ann].
# carers: [{name: Night shift, token: "${TOKEN}"}]

# After "I'm coming", people are called again unless someone says "I'm here" within this time.
arrive_within: 10m

residents:
  # An id belongs to a person, not to a room, since their history is kept under it.
  # Give each new occupant an id of their own.
  - id: ann
    name: Ann
    # With type network, samples come from a phone or from 'fallgate simulate'.
    sensor: {type: network, token: "${TOKEN}"}
    # For a Bluetooth wearable, 'fallgate scan' prints that line. The token also opens their screen.
    # With a spare to swap with, write 'sensors:' and a list of them, each with an id.
    # When no sensor is worn, as at night. At other times people are told after an hour without one.
    # off_hours: "22:00-07:00"
    # waist, chest, or pocket for a phone.
    placement: waist
    # sensitive misses fewer falls; quiet gives fewer false alarms.
    preset: balanced
    # Where to come to. Every call for help says it.
    # location: "Flat 2, 1 Example Road"
    # Time to say "I'm OK" after a fall before anyone is called. It needs a button or a speaker.
    # cancel_window: 20s
    # Thresholds for this resident alone. docs/rule-reference.md lists them.
    # parameters: {long_lie_s: 30}

rules:
  # Your own .epl files, which load after the shipped ones.
  dir: ./${SITE_RULES}
  # Thresholds for everyone.
  # parameters: {signal_lost_s: 60}

# Nobody is told of a fall until there is a channel. Remove the '# ' before the lines that you want,
# then try them with 'fallgate test-alert'.
channels:
  # A phone with the ntfy app, subscribed to this topic. Whoever knows the topic can read it.
  # Its buttons post to the second topic, so they work away from home.
  # - {id: phone, type: ntfy, url: "https://ntfy.sh/fallgate-${TOKEN}", reply_url: "https://ntfy.sh/fallgate-${TOKEN}"}
  # Any program that takes JSON over HTTP.
  # - {id: family, type: webhook, url: "http://127.0.0.1:9000/hook"}

# Who is told when, until someone answers. A channel that no step names is told at once.
# escalation:
#   - {after: 0s, notify: [phone]}
#   - {after: 3m, notify: [family]}

# Further machines that lend their Bluetooth, for rooms that the hub cannot hear. Calls say the name.
# relays: [{id: upstairs, name: Upstairs, token: "${TOKEN}"}]

# A dead hub can tell nobody. It fetches this address every minute while it is well, so point it at
# a monitor that raises the alarm when the requests stop, such as a check at healthchecks.io.
# heartbeat: {url: "https://hc-ping.com/YOUR-CHECK"}
