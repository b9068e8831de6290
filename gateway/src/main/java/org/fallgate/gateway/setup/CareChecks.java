package org.fallgate.gateway.setup;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.channel.Diagnosis;
import org.fallgate.gateway.channel.mqtt.MqttSettings;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.Endpoint;
import org.fallgate.gateway.config.Zones;
import org.fallgate.gateway.delivery.ChannelProbe;
import org.fallgate.gateway.net.Proxies;

/** What {@link Doctor} asks about calling people, and about their answers. */
final class CareChecks {
  private static final String CHANNELS = "channels";
  private static final String HEARTBEAT = "heartbeat";
  private static final String ZONES = "zones";
  private static final String ANSWERS = "answers";
  private static final String HOME_NAMES = "(?i)[^.]+|.+\\.(local|lan|home|internal|home\\.arpa)";

  private CareChecks() {}

  static void examine(Config config, Consumer<Check> sink) {
    new Proxies(System.getenv()).problems().forEach(it -> sink.accept(Check.warn("proxy", it)));
    if (config.nobodyToCall()) {
      sink.accept(
          Check.fail(
              CHANNELS,
              "none takes calls, so nobody would be told of a fall; add one to 'channels'"));
    }
    try (ChannelProbe probe = new ChannelProbe(config)) {
      // An MQTT channel's own check covers the login.
      if (config.mqtt() != null && MqttSettings.in(config).isEmpty()) {
        sink.accept(
            probe
                .broker()
                .map(problem -> Check.fail("mqtt", problem.text()))
                .orElse(Check.ok("mqtt", "the broker lets the hub in")));
      }
      config.channels().forEach(it -> channel(it.id(), probe.channel(it)).forEach(sink));
      sink.accept(heartbeat(config, probe));
    }
    if (config.channels().stream().anyMatch(it -> it.settings().latchesAlarms())) {
      sink.accept(zones(config));
    }
    links(config).ifPresent(sink);
    sink.accept(arrival(config));
  }

  private static List<Check> channel(String id, List<Diagnosis> findings) {
    if (findings.isEmpty()) {
      return List.of(
          Check.ok(CHANNELS, id + ": its server answers; 'test-alert' tries the whole way"));
    }
    return findings.stream()
        .map(
            it ->
                new Check(
                    CHANNELS,
                    it.serious() ? Check.Result.FAIL : Check.Result.WARN,
                    id + ": " + it.text()))
        .toList();
  }

  private static Check heartbeat(Config config, ChannelProbe probe) {
    Config.Heartbeat heartbeat = config.heartbeat();
    if (heartbeat == null) {
      return Check.warn(
          HEARTBEAT,
          "none, so nobody would notice a dead hub; point heartbeat.url at a monitor that raises the alarm when the requests stop");
    }
    return probe
        .monitor(heartbeat)
        .map(problem -> Check.fail(HEARTBEAT, problem.text()))
        .orElse(Check.ok(HEARTBEAT, "its monitor answers; switch the hub off once to try it"));
  }

  private static Check zones(Config config) {
    try {
      return Check.ok(
          ZONES,
          new Zones(config.dataDir())
              .assign(config).residents().stream()
                  .map(it -> it.id() + " is zone " + it.zone())
                  .collect(Collectors.joining(", ")));
    } catch (BadInputException e) {
      return Check.fail(ZONES, String.valueOf(e.getMessage()));
    }
  }

  static Check arrival(Config config) {
    return config.arriveWithin() == null
        ? Check.warn(
            ANSWERS,
            "\"I'm coming\" ends the calls even if nobody comes; remove 'arrive_within: never'")
        : Check.ok(ANSWERS, "the calls start again if nobody arrives in time");
  }

  /** Empty if no channel hands out links. */
  static Optional<Check> links(Config config) {
    List<String> senders =
        config.channels().stream()
            .filter(it -> it.settings().handsOutLinks())
            .map(Config.Channel::id)
            .toList();
    if (senders.isEmpty()) {
      return Optional.empty();
    }
    String links = "the acknowledge links of " + String.join(", ", senders) + " ";
    return Optional.of(
        whyUnreachable(config.http())
            .map(why -> Check.warn(ANSWERS, links + why + ", or use ntfy with a reply_url"))
            .orElse(Check.ok(ANSWERS, links + "point at http.public_url; try one from a phone")));
  }

  private static Optional<String> whyUnreachable(Config.Http http) {
    Endpoint url = http.publicUrl() == null ? null : Endpoint.parse(http.publicUrl()).orElse(null);
    boolean loopbackOnly = http.bind().isLoopbackAddress();
    if (url == null ? loopbackOnly : url.loopback()) {
      return Optional.of(
          "point at this machine's loopback, which no phone can reach; set http.bind and"
              + " http.public_url");
    }
    if (url != null && !atHome(url)) {
      return Optional.empty();
    }
    if (url != null && loopbackOnly && url.port() == http.port()) {
      return Optional.of(
          "point where no phone can reach, since the hub listens on loopback only; set http.bind");
    }
    return Optional.of(
        "work only on the home network; set http.public_url to an address that phones reach"
            + " from outside");
  }

  /** No name is looked up. */
  private static boolean atHome(Endpoint url) {
    InetAddress address = NetUtil.createInetAddressFromIpAddressString(url.host());
    return address == null
        ? url.host().matches(HOME_NAMES)
        : address.isSiteLocalAddress()
            || address.isLinkLocalAddress()
            || url.host().matches("(?i)\\[f[cd].*");
  }
}
