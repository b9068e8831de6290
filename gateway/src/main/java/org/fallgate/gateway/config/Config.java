package org.fallgate.gateway.config;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.gateway.sensor.ble.BleBackend;
import org.fallgate.gateway.sensor.ble.BleDevice;
import org.jspecify.annotations.Nullable;

/**
 * A checked configuration; docs/configuration.md describes each key. Paths are absolute.
 *
 * @param source the name that messages give for the file
 * @param mqtt the broker that MQTT sensors, channels and actuators share
 * @param arriveWithin how long an answer holds the calls back; null if for ever
 * @param emptyChannels the file says {@code channels: []}, so having nobody to call is meant
 */
public record Config(
    String source,
    Path dataDir,
    Hub hub,
    Http http,
    List<Resident> residents,
    List<Channel> channels,
    Escalation escalation,
    List<Actuator> actuators,
    @Nullable Mqtt mqtt,
    Ble ble,
    Detectors detectors,
    Retention retention,
    @Nullable Heartbeat heartbeat,
    List<Carer> carers,
    @Nullable Duration arriveWithin,
    boolean emptyChannels) {

  /** Reads a YAML file, or throws {@code BadInputException} with the line and the remedy. */
  public static Config load(Path file) {
    return ConfigReader.read(ConfigNode.load(file));
  }

  /** Reads YAML text whose relative paths start from {@code folder}. */
  public static Config parse(String yaml, Path folder) {
    return ConfigReader.read(ConfigNode.parse(yaml, "config", folder, System::getenv));
  }

  public Optional<Resident> resident(String id) {
    return residents.stream().filter(resident -> resident.id().equals(id)).findFirst();
  }

  /**
   * No channel would be sent a fall. {@link DutyCheck} makes that true of everyone or of nobody.
   */
  public boolean nobodyToCall() {
    return escalation.steps().isEmpty();
  }

  Config withResidents(List<Resident> others) {
    return new Config(
        source,
        dataDir,
        hub,
        http,
        others,
        channels,
        escalation,
        actuators,
        mqtt,
        ble,
        detectors,
        retention,
        heartbeat,
        carers,
        arriveWithin,
        emptyChannels);
  }

  /** The name to show for a resident, who may since have left the config. */
  public String nameOf(String residentId) {
    return resident(residentId).map(Resident::name).orElse(residentId);
  }

  /** This gateway; {@code zone} decides where a day ends and how times read in messages. */
  public record Hub(String id, String name, ZoneId zone) {}

  /** The web server. Without an admin token it is on loopback and asks for no token. */
  public record Http(
      InetAddress bind,
      int port,
      @Nullable Secret adminToken,
      List<Secret> carerTokens,
      @Nullable String publicUrl,
      @Nullable Tls tls) {}

  /** PEM files. */
  public record Tls(Path certificate, Path key) {}

  /** Someone whose answers carry their name. */
  public record Carer(String name, Secret token, Scope scope) {}

  /**
   * @param cancelWindow how long a fall waits for the resident's "I'm OK" before anyone is called
   * @param notes for whoever comes; sent only on the channels that ask for them
   * @param zone the resident's number at an alarm centre; null if the file gives none, until {@link
   *     Zones} has
   */
  public record Resident(
      String id,
      String name,
      Sensor sensor,
      WearerSetup setup,
      Duration cancelWindow,
      @Nullable String location,
      @Nullable String notes,
      List<Input> inputs,
      @Nullable Integer zone) {

    Resident withZone(int number) {
      return new Resident(id, name, sensor, setup, cancelWindow, location, notes, inputs, number);
    }
  }

  /**
   * A button or room sensor that publishes on the broker.
   *
   * @param field picks a value out of a JSON payload; dots lead into nested objects
   * @param equalTo the value that counts as on; null for the usual words
   * @param counter the field in which the device numbers its presses, if it does
   */
  public record Input(
      String name,
      String topic,
      @Nullable String field,
      @Nullable String equalTo,
      @Nullable String counter) {
    public static final String HELP = "help";
    public static final String CANCEL = "cancel";
  }

  /** How one resident's samples arrive. */
  public sealed interface Sensor {
    /** The word that the config uses. */
    String type();

    /** Good for this resident alone. */
    default @Nullable Secret token() {
      return null;
    }
  }

  /** HTTP or WebSocket. */
  public record NetworkSensor(@Nullable Secret token) implements Sensor {
    @Override
    public String type() {
      return "network";
    }
  }

  public record MqttSensor(@Nullable Secret token) implements Sensor {
    @Override
    public String type() {
      return "mqtt";
    }
  }

  public record BleSensor(BleDevice device, @Nullable Secret token) implements Sensor {
    public BleSensor(BleDevice device) {
      this(device, null);
    }

    @Override
    public String type() {
      return "ble";
    }
  }

  /**
   * A way to reach people.
   *
   * @param alerts null unless the config lists the types to send
   * @param residents null if it serves them all
   * @param notes whether its calls for help carry the resident's notes
   * @param maxReminders for each round of calls about an incident; null for no limit
   */
  public record Channel(
      String id,
      Target target,
      @Nullable Set<String> alerts,
      @Nullable Set<String> residents,
      DutyHours hours,
      boolean notes,
      @Nullable Integer maxReminders) {

    public Channel(String id, Target target, @Nullable Set<String> alerts) {
      this(id, target, alerts, null, DutyHours.ALWAYS, false, null);
    }

    public boolean serves(String resident) {
      return residents == null || residents.contains(resident);
    }
  }

  /** Where a channel sends. Each type of channel has its own. */
  public interface Target {
    /** The word that the config uses. */
    String type();
  }

  /** {@code secret} is "whsec_" and a key in base64. */
  public record Webhook(
      Secret url, @Nullable Secret secret, @Nullable Secret token, WebhookOptions options)
      implements Target {
    public Webhook(Secret url, @Nullable Secret secret, @Nullable Secret token) {
      this(url, secret, token, WebhookOptions.NONE);
    }

    @Override
    public String type() {
      return "webhook";
    }
  }

  /** {@code noticesPerDay} limits the messages that are not about a fall. */
  public record Ntfy(
      Secret server, Secret topic, @Nullable Secret token, int noticesPerDay, NtfyOptions options)
      implements Target {
    /** Leaves falls most of the 250 messages a day that ntfy.sh allows. */
    public static final int NOTICES_PER_DAY = 100;

    public Ntfy(Secret server, Secret topic, @Nullable Secret token) {
      this(server, topic, token, NOTICES_PER_DAY);
    }

    public Ntfy(Secret server, Secret topic, @Nullable Secret token, int noticesPerDay) {
      this(server, topic, token, noticesPerDay, NtfyOptions.NONE);
    }

    @Override
    public String type() {
      return "ntfy";
    }
  }

  /** {@code discoveryPrefix} is null when Home Assistant discovery is off. */
  public record MqttTarget(@Nullable String discoveryPrefix) implements Target {
    @Override
    public String type() {
      return "mqtt";
    }
  }

  /**
   * @param steps in order of delay; a channel that no step names has been put in the first
   * @param essentialSteps those that are each expected to reach someone: channels that no step
   *     names, such as a log or a broker, do not stand in for the step that they were put beside
   */
  public record Escalation(List<Step> steps, Duration repeatEvery, List<Step> essentialSteps) {
    public Escalation(List<Step> steps, Duration repeatEvery) {
      this(steps, repeatEvery, steps);
    }
  }

  /** {@code after} counts from the fall. */
  public record Step(Duration after, List<String> channels) {}

  /** Receives warnings for these residents: at {@code udp}, or through the broker when null. */
  public record Actuator(@Nullable InetSocketAddress udp, Set<String> residents) {}

  /** {@code baseTopic} is the topic prefix and the hub's id. */
  public record Mqtt(
      String host,
      int port,
      boolean tls,
      @Nullable Path caFile,
      @Nullable String username,
      @Nullable Secret password,
      String baseTopic) {

    /** A topic of the hub, or with a resident's id first, of that resident. */
    public String topic(String... levels) {
      return baseTopic + "/" + String.join("/", levels);
    }
  }

  public record Ble(BleBackend backend, @Nullable String bus) {}

  /**
   * What detection loads beside the shipped rules and models.
   *
   * @param places "file:line" of each parameter and profile name, which only the rules can check,
   *     and of each "name=value", since several residents may set one parameter
   */
  public record Detectors(
      @Nullable Path siteRules,
      @Nullable Path extraModels,
      String provider,
      Map<String, String> places) {}

  public record Retention(int days, long maxBytes) {}

  public record Heartbeat(Secret url, Duration every) {}
}
