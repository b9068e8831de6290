package org.fallgate.gateway.config;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.fallgate.gateway.alert.SensorId;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.gateway.sensor.ble.BleBackend;
import org.fallgate.gateway.sensor.ble.BleDevice;
import org.fallgate.rules.RuleException;
import org.jspecify.annotations.Nullable;

/**
 * A checked configuration; {@link Keys} declares each key. Paths are absolute.
 *
 * @param source the name that messages give for the file
 * @param mqtt the broker that MQTT sensors, channels and actuators share
 * @param arriveWithin how long an answer holds the calls back; null if for ever
 * @param unwatchedAfter how long a resident may go unwatched before people are told; null for ever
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
    List<Relay> relays,
    @Nullable Duration arriveWithin,
    @Nullable Duration unwatchedAfter,
    boolean emptyChannels) {

  public Optional<Resident> resident(String id) {
    return residents.stream().filter(resident -> resident.id().equals(id)).findFirst();
  }

  public Optional<Relay> relay(@Nullable String id) {
    return relays.stream().filter(relay -> relay.id().equals(id)).findFirst();
  }

  /**
   * No channel would be sent a fall. {@link DutyCheck} makes that true of everyone or of nobody.
   */
  public boolean nobodyToCall() {
    return escalation.steps().isEmpty();
  }

  /** Every resident's sensors. */
  public List<Sensor> sensors() {
    return residents.stream().flatMap(resident -> resident.sensors().stream()).toList();
  }

  /** Whether the resident is not expected to wear a sensor at this time. */
  public boolean inOffHours(String resident, Instant time) {
    LocalDateTime local = LocalDateTime.ofInstant(time, hub.zone());
    return resident(resident).filter(it -> it.offHours().includes(local)).isPresent();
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
        relays,
        arriveWithin,
        unwatchedAfter,
        emptyChannels);
  }

  /** The name to show for a resident, who may since have left the config. */
  public String nameOf(String residentId) {
    return resident(residentId).map(Resident::name).orElse(residentId);
  }

  /** This gateway; {@code zone} decides where a day ends and how times read in messages. */
  public record Hub(String id, String name, ZoneId zone) {
    private static final DateTimeFormatter WHEN =
        DateTimeFormatter.ofPattern("HH:mm 'on' d MMM", Locale.ENGLISH);

    /** As people read it; with the day, since a message may be delivered long after. */
    public String when(Instant time) {
      return WHEN.format(time.atZone(zone));
    }
  }

  /** The web server. Without an admin token it is on loopback and asks for no token. */
  public record Http(
      InetAddress bind,
      int port,
      @Nullable Secret adminToken,
      List<Secret> carerTokens,
      @Nullable String publicUrl,
      @Nullable Tls tls) {

    /** Its address at one of this machine's own. */
    public String urlAt(InetAddress address, int actualPort) {
      String host = address.getHostAddress();
      return "%s://%s:%s"
          .formatted(
              tls == null ? "http" : "https",
              address instanceof Inet6Address ? "[" + host + "]" : host,
              actualPort);
    }
  }

  /** PEM files. */
  public record Tls(Path certificate, Path key) {}

  /** A machine that lends its Bluetooth adapters. Its name says where it is. */
  public record Relay(String id, String name, Secret token) {}

  /** Someone whose answers carry their name. */
  public record Carer(String name, Secret token, Scope scope) {}

  /**
   * @param sensors at least one
   * @param offHours when no sensor is expected to be worn
   * @param cancelWindow how long a fall waits for the resident's "I'm OK" before anyone is called
   * @param notes for whoever comes; sent only on the channels that ask for them
   * @param zone the resident's number at an alarm centre; null if the file gives none, until {@link
   *     Zones} has
   */
  public record Resident(
      String id,
      String name,
      List<Sensor> sensors,
      WeeklyHours offHours,
      Duration cancelWindow,
      @Nullable String location,
      @Nullable String notes,
      List<Input> inputs,
      @Nullable Integer zone) {

    Resident withZone(int number) {
      return new Resident(
          id, name, sensors, offHours, cancelWindow, location, notes, inputs, number);
    }

    public Optional<Sensor> sensor(String sensorName) {
      return sensors.stream().filter(it -> it.id().name().equals(sensorName)).findFirst();
    }

    /** The ids of the sensors, as a message lists them. */
    public String sensorNames() {
      return sensors.stream().map(it -> it.id().name()).collect(Collectors.joining(", "));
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

  /** How a sensor's samples arrive. */
  public enum SensorType {
    /** HTTP or WebSocket. */
    NETWORK,
    MQTT,
    BLE
  }

  /**
   * @param bluetooth null unless it is of that type
   * @param token good for this sensor's samples, and for its resident's screen
   */
  public record Sensor(
      SensorId id,
      SensorType type,
      @Nullable BleDevice bluetooth,
      @Nullable Secret token,
      WearerSetup setup) {

    /** Names the piece of hardware, as far as the config tells. What is learned belongs to it. */
    public String device() {
      return bluetooth == null ? id.name() : bluetooth.address();
    }
  }

  /**
   * A way to reach people.
   *
   * @param type the word that the config uses
   * @param alerts null unless the config lists the types to send
   * @param residents null if it serves them all
   * @param notes whether its calls for help carry the resident's notes
   * @param maxReminders for each round of calls about an incident; null for no limit
   */
  public record Channel(
      String id,
      String type,
      ChannelSettings settings,
      @Nullable Set<String> alerts,
      @Nullable Set<String> residents,
      WeeklyHours hours,
      boolean notes,
      @Nullable Integer maxReminders) {

    /** Whether it is to be sent a type of message that is {@code addressed} to it, or not. */
    public boolean wants(String messageType, boolean addressed) {
      return alerts != null
          ? alerts.contains(messageType)
          : (addressed || settings.wakesNobody()) && !settings.spares(messageType);
    }

    public boolean serves(String resident) {
      return residents == null || residents.contains(resident);
    }
  }

  /**
   * @param steps in order of delay; a channel that no step names has been put in the first
   * @param essentialSteps those that are each expected to reach someone: channels that no step
   *     names, such as a log or a broker, do not stand in for the step that they were put beside
   */
  public record Escalation(List<Step> steps, Duration repeatEvery, List<Step> essentialSteps) {}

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
   * @param places "file:line" of each profile and parameter, which only the rules can check. A
   *     parameter is listed with and without its value, since several residents may set it
   */
  public record Detectors(
      @Nullable Path siteRules,
      @Nullable Path extraModels,
      String provider,
      Map<RuleException.Setting, String> places) {}

  public record Retention(int days, long maxBytes) {}

  public record Heartbeat(Secret url, Duration every) {}
}
