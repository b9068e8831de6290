package org.fallgate.gateway.config;

import static java.time.Duration.ofMinutes;

import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.detection.Placement;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.gateway.sensor.ble.BleBackend;
import org.fallgate.models.ModelLibrary;
import org.fallgate.rules.Preset;

/**
 * Every key of the config file, with its type and default. Each type of channel declares its own
 * keys in its settings. KeysTest holds the manual to both.
 */
public final class Keys {
  static final Section ROOT = new Section("");

  /** The database, the zones and the key of acknowledge links. */
  static final Key<Path> DATA_DIR = ROOT.pathWithDefault("data_dir", "data");

  static final Section HUB = ROOT.section("hub");

  /** Names this hub in MQTT topics and messages. */
  static final Key<String> HUB_ID = HUB.withDefault("id", ConfigNode::id, "home");

  /** Shown to people. */
  static final Key<String> HUB_NAME = HUB.withDefault("name", ConfigNode::text, "Fallgate");

  /** For times in messages and days in the history; else the system's. */
  static final Key<Optional<ZoneId>> TIMEZONE = HUB.optional("timezone", ConfigNode::timeZone);

  public static final Section HTTP = ROOT.section("http");

  /** Where the web server listens. */
  static final Key<InetAddress> BIND =
      HTTP.withDefault("bind", Addresses::ipAddress, InetAddress.getLoopbackAddress());

  /** 0 takes a free one. */
  static final Key<Integer> PORT = HTTP.withDefault("port", integer(0, 65_535), 8080);

  /** May do everything. */
  public static final Key<Optional<Secret>> ADMIN_TOKEN =
      HTTP.optional("admin_token", HubTokens::read);

  /** For carers whose answers carry no name. */
  static final Key<List<Secret>> CARER_TOKENS =
      HTTP.withDefault("carer_tokens", HubTokens::readList, List.of());

  /** Where a carer's phone reaches the hub. */
  static final Key<Optional<Secret>> PUBLIC_URL = HTTP.optional("public_url", Addresses::webUrl);

  static final Section TLS = HTTP.section("tls");

  /** A PEM file. */
  static final Key<Path> TLS_CERTIFICATE = TLS.required("certificate", ConfigNode::file);

  /** A PEM file, unencrypted. */
  static final Key<Path> TLS_KEY = TLS.required("key", ConfigNode::file);

  static final Section RESIDENTS = ROOT.section("residents");

  /** Names the resident in URLs and topics. */
  static final Key<String> RESIDENT_ID = RESIDENTS.required("id", ConfigNode::id);

  /** Shown to people; else the id. */
  static final Key<Optional<String>> RESIDENT_NAME = RESIDENTS.optional("name", ConfigNode::text);

  static final Section SENSOR = RESIDENTS.section("sensor");

  /** Names the sensor in alerts and the status. */
  static final Key<String> SENSOR_ID = SENSOR.withDefault("id", ConfigNode::id, SensorId.MAIN);

  /** How the samples arrive. */
  static final Key<Config.SensorType> SENSOR_TYPE =
      SENSOR.required("type", constant(Config.SensorType.class));

  /** Where it is worn; else the resident's placement. */
  static final Key<Optional<Placement>> SENSOR_PLACEMENT =
      SENSOR.optional("placement", constant(Placement.class));

  /** Good for this sensor and its resident alone. */
  static final Key<Optional<Secret>> SENSOR_TOKEN = SENSOR.optional("token", HubTokens::read);

  /** Of a Bluetooth sensor. */
  static final Key<String> SENSOR_ADDRESS = SENSOR.required("address", ConfigNode::text);

  /** The protocol of a Bluetooth sensor. */
  static final Key<String> SENSOR_CODEC = SENSOR.required("codec", ConfigNode::text);

  /** In place of {@link #SENSOR}: several, each with the same keys. */
  static final Key<List<ConfigNode>> SENSORS =
      RESIDENTS.withDefault("sensors", ConfigNode::items, List.of());

  /** When no sensor is expected to be worn. */
  static final Key<Optional<WeeklyHours>> OFF_HOURS =
      RESIDENTS.optional("off_hours", WeeklyHours::read);

  /** Which set of rule files to run. */
  static final Key<String> PROFILE =
      RESIDENTS.withDefault("profile", ConfigNode::id, WearerSetup.DEFAULT.profile());

  /** Trades missed falls against false alarms. */
  static final Key<Preset> PRESET =
      RESIDENTS.withDefault("preset", constant(Preset.class), WearerSetup.DEFAULT.preset());

  /** Where the sensor is worn. */
  static final Key<Placement> PLACEMENT =
      RESIDENTS.withDefault(
          "placement", constant(Placement.class), WearerSetup.DEFAULT.placement());

  /** Rule parameters, which win over the site's. */
  static final Key<Map<String, Double>> RESIDENT_PARAMETERS =
      RESIDENTS.withDefault("parameters", ConfigNode::numbers, Map.of());

  /** How long a fall waits for "I'm OK" before anyone is called. */
  static final Key<Duration> CANCEL_WINDOW =
      RESIDENTS.withDefault("cancel_window", ResidentReader::cancelWindow, Duration.ZERO);

  /** Where to come to. */
  static final Key<Optional<String>> LOCATION =
      RESIDENTS.optional("location", ConfigNode::stripped);

  /** For whoever comes. */
  static final Key<Optional<String>> NOTES = RESIDENTS.optional("notes", ConfigNode::stripped);

  static final Section INPUTS = RESIDENTS.section("inputs");

  /** "help" and "cancel" act directly; any other goes to the rules. */
  static final Key<String> INPUT_NAME = INPUTS.required("name", InputReader::name);

  /** Where the device publishes. */
  static final Key<String> INPUT_TOPIC = INPUTS.required("topic", InputReader::topic);

  /** Picks a value out of a JSON payload. */
  static final Key<Optional<String>> INPUT_FIELD = INPUTS.optional("field", ConfigNode::text);

  /** The value that counts as on. */
  static final Key<Optional<String>> INPUT_EQUALS = INPUTS.optional("equals", ConfigNode::stripped);

  /** The field in which a button numbers its presses. */
  static final Key<Optional<String>> INPUT_COUNTER = INPUTS.optional("counter", ConfigNode::text);

  /** The resident's number at an alarm centre; else {@link Zones} gives one. */
  static final Key<Optional<Integer>> ZONE = RESIDENTS.optional("zone", integer(1, 9999));

  public static final Section CHANNELS = ROOT.section("channels");

  /** What escalation steps call it. */
  public static final Key<String> CHANNEL_ID = CHANNELS.required("id", ConfigNode::id);

  /** The word of a {@link ChannelType}. */
  public static final Key<String> CHANNEL_TYPE = CHANNELS.required("type", ConfigNode::text);

  /** The types to send; else its step decides. */
  public static final Key<Optional<Set<String>>> ALERTS =
      CHANNELS.optional("alerts", DeliveryReader::alertTypes);

  /** Whom it serves; else everyone. */
  static final Key<Optional<Set<String>>> CHANNEL_RESIDENTS =
      CHANNELS.optional("residents", ResidentReader::someIds);

  /** When it is on duty; else all day. */
  static final Key<Optional<WeeklyHours>> HOURS = CHANNELS.optional("hours", WeeklyHours::read);

  /** Whether it is sent the resident's notes. */
  static final Key<Boolean> CHANNEL_NOTES = CHANNELS.withDefault("notes", ConfigNode::flag, false);

  /** The most reminders each time that an incident opens. */
  static final Key<Optional<Integer>> MAX_REMINDERS =
      CHANNELS.optional("max_reminders", integer(0, 1000));

  static final Section CARERS = ROOT.section("carers");

  /** Shown with their answers. */
  static final Key<String> CARER_NAME = CARERS.required("name", ConfigNode::text);

  /** What they sign in with. */
  static final Key<Secret> CARER_TOKEN = CARERS.required("token", HubTokens::read);

  /** Whom they may see. A list whose last entry was deleted must not come to mean everyone. */
  static final Key<Optional<Set<String>>> CARER_RESIDENTS =
      CARERS.optionalNotBlank("residents", ResidentReader::someIds);

  static final Section RELAYS = ROOT.section("relays");

  /** Names the relay in alerts and the status. */
  static final Key<String> RELAY_ID = RELAYS.required("id", ConfigNode::id);

  /** Where it is, as calls say it; else the id. */
  static final Key<Optional<String>> RELAY_NAME = RELAYS.optional("name", ConfigNode::text);

  /** Good only for bringing Bluetooth sensors' data. */
  static final Key<Secret> RELAY_TOKEN = RELAYS.required("token", HubTokens::read);

  static final Section ESCALATION = ROOT.section("escalation");

  /** The step's delay from the fall. */
  static final Key<Duration> AFTER =
      ESCALATION.withDefault("after", it -> it.duration(Duration.ZERO), Duration.ZERO);

  /** The ids of the channels to call. */
  static final Key<List<String>> NOTIFY = ESCALATION.required("notify", DeliveryReader::channelIds);

  /** How long "I'm coming" holds the calls back; empty for ever. */
  static final Key<Optional<Duration>> ARRIVE_WITHIN =
      ROOT.withDefault("arrive_within", ConfigNode::intervalOrNever, Optional.of(ofMinutes(10)));

  /** How long a resident may go unwatched before people are told; empty for ever. */
  static final Key<Optional<Duration>> UNWATCHED_AFTER =
      ROOT.withDefault(
          "unwatched_after",
          it -> it.durationOrNever(Duration.ofSeconds(10)),
          Optional.of(ofMinutes(60)));

  /** The time between reminders. */
  static final Key<Duration> REPEAT_EVERY =
      ROOT.withDefault("repeat_every", ConfigNode::interval, ofMinutes(2));

  static final Section ACTUATORS = ROOT.section("actuators");

  /** How warnings reach it. */
  static final Key<String> ACTUATOR_TYPE = ACTUATORS.required("type", oneOf("udp", "mqtt"));

  /** For UDP. */
  static final Key<InetAddress> ACTUATOR_HOST = ACTUATORS.required("host", Addresses::ipAddress);

  /** For UDP. */
  static final Key<Integer> ACTUATOR_PORT = ACTUATORS.required("port", integer(1, 65_535));

  /** Whose warnings it is sent; empty for everyone's. */
  static final Key<Set<String>> ACTUATOR_RESIDENTS =
      ACTUATORS.withDefault("residents", ResidentReader::ids, Set.of());

  static final Section MQTT = ROOT.section("mqtt");

  /** The one broker that sensors, inputs, channels and actuators share. */
  static final Key<Endpoint> MQTT_URL = MQTT.required("url", Addresses::brokerUrl);

  /** The hub's login. */
  static final Key<Optional<String>> MQTT_USERNAME = MQTT.optional("username", ConfigNode::text);

  /** Needs a user name. */
  static final Key<Optional<Secret>> MQTT_PASSWORD = MQTT.optional("password", ConfigNode::secret);

  /** The PEM certificate of a private authority; else Java's trust store. */
  static final Key<Optional<Path>> MQTT_CA_FILE = MQTT.optional("ca_file", ConfigNode::file);

  /** Topics start with this and the hub's id. */
  static final Key<String> TOPIC_PREFIX =
      MQTT.withDefault("topic_prefix", Addresses::topic, "fallgate");

  static final Section BLE = ROOT.section("ble");

  /** The Bluetooth library. */
  static final Key<BleBackend> BLE_BACKEND =
      BLE.withDefault("backend", constant(BleBackend.class), BleBackend.BLUEZ);

  /** A D-Bus address; else the system bus. */
  static final Key<Optional<String>> BLE_BUS = BLE.optional("bus", ConfigNode::text);

  static final Section RULES = ROOT.section("rules");

  /** The site's own rule files. */
  static final Key<Optional<Path>> RULES_DIR = RULES.optional("dir", ConfigNode::folder);

  /** Rule parameters for every resident. */
  static final Key<Map<String, Double>> SITE_PARAMETERS =
      RULES.withDefault("parameters", ConfigNode::numbers, Map.of());

  static final Section MODELS = ROOT.section("models");

  /** Further models. */
  static final Key<Optional<Path>> MODELS_DIR = MODELS.optional("dir", ConfigNode::folder);

  /** ONNX Runtime's execution provider. */
  static final Key<String> PROVIDER =
      MODELS.withDefault("provider", ConfigNode::id, ModelLibrary.CPU);

  static final Section RETENTION = ROOT.section("retention");

  /** The age at which resolved incidents and daily counts are removed. */
  static final Key<Integer> DAYS = RETENTION.withDefault("days", integer(1, 36_500), 365);

  /** The size above which old clips, and then old incidents, are removed. */
  static final Key<Integer> MAX_MEGABYTES =
      RETENTION.withDefault("max_megabytes", integer(1, 100_000), 200);

  static final Section HEARTBEAT = ROOT.section("heartbeat");

  /** Fetched while the hub is healthy. */
  static final Key<Secret> HEARTBEAT_URL = HEARTBEAT.required("url", Addresses::webUrl);

  /** The time between fetches. */
  static final Key<Duration> HEARTBEAT_EVERY =
      HEARTBEAT.withDefault("every", ConfigNode::interval, ofMinutes(1));

  private Keys() {}

  private static Function<ConfigNode, Integer> integer(int min, int max) {
    return it -> it.integer(min, max);
  }

  private static Function<ConfigNode, String> oneOf(String... words) {
    return it -> it.oneOf(List.of(words));
  }

  private static <E extends Enum<E>> Function<ConfigNode, E> constant(Class<E> type) {
    return it -> it.constant(type);
  }
}
