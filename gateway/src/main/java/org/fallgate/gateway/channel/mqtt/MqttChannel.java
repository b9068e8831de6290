package org.fallgate.gateway.channel.mqtt;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.channel.Channel;
import org.fallgate.gateway.channel.ChannelType;
import org.fallgate.gateway.channel.Diagnosis;
import org.fallgate.gateway.channel.Message;
import org.fallgate.gateway.channel.SendException;
import org.fallgate.gateway.config.Addresses;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.ConfigNode;
import org.fallgate.gateway.homeassistant.HomeAssistantDiscovery;
import org.fallgate.gateway.homeassistant.MqttState;
import org.fallgate.gateway.net.mqtt.BrokerLink;
import org.jspecify.annotations.Nullable;

/**
 * Publishes messages. A call, or a test of one, is delivered when the broker has a subscriber for
 * it. For anything else the broker's confirmation is enough: a home that reads only the retained
 * state would otherwise collect notices for a day, and lose its heartbeat over them.
 */
public record MqttChannel(BrokerLink link, Config.Mqtt broker, String hubId) implements Channel {

  @Override
  public CompletableFuture<Void> send(Message message) {
    String topic =
        message.resident().isEmpty()
            ? broker.topic(MqttState.ALERT)
            : broker.topic(message.resident(), MqttState.ALERT);
    ObjectNode body = message.body(hubId);
    body.put(
        "event_type",
        AlertTypes.ALL.contains(message.type()) ? message.type() : MqttState.OTHER_EVENT);
    // Whoever may read the topic would hold the links; the broker's own topics answer instead.
    body.remove(List.of("ack_url", "arrived_url"));
    if (message.type().equals(AlertTypes.NEAR_FALL)) {
      link.publish(broker.topic(message.resident(), AlertTypes.NEAR_FALL), Json.write(body), false);
    }
    boolean mustBeTaken = message.travelsAsCall();
    return link.offer(topic, Json.write(body))
        .<Void>compose(
            taken -> taken || !mustBeTaken ? Future.succeededFuture() : failed(nobodyOn(topic)),
            cause -> failed(String.valueOf(cause.getMessage())))
        .toCompletionStage()
        .toCompletableFuture();
  }

  private static String nobodyOn(String topic) {
    return "nobody subscribes to %s; start Home Assistant, or whatever should take the calls"
        .formatted(topic);
  }

  private static Future<Void> failed(String reason) {
    return Future.failedFuture(new SendException(reason));
  }

  @Override
  public @Nullable String problem() {
    String problem = link.problem();
    return problem == null ? link.denial(broker.baseTopic()) : "no MQTT broker: " + problem;
  }

  /** Why a link that has made its first attempt is not connected. */
  public static Optional<Diagnosis> login(BrokerLink link) {
    return Optional.ofNullable(link.problem())
        .map(
            problem ->
                problem.equals(BrokerLink.LOGIN_REFUSED)
                    ? problem
                    : "nothing answers as a broker (%s); check mqtt.url, the network, and that it is running"
                        .formatted(problem))
        .map(Diagnosis::failed);
  }

  public static final class Type implements ChannelType<Config.MqttTarget> {
    private static final String PROBE = "doctor";

    @Override
    public String word() {
      return "mqtt";
    }

    @Override
    public List<String> keys() {
      return List.of("discovery", "discovery_prefix");
    }

    @Override
    public Class<Config.MqttTarget> settings() {
      return Config.MqttTarget.class;
    }

    @Override
    public Config.MqttTarget read(ConfigNode channel, ConfigNode root) {
      Addresses.requireBroker(root, channel.get("type"));
      String id = channel.get("id").text();
      boolean second =
          root.get("channels").items().stream()
              .takeWhile(earlier -> !earlier.get("id").text().equals(id))
              .anyMatch(earlier -> earlier.get("type").text().equals(word()));
      if (second) {
        throw channel
            .get("type")
            .refused("a second MQTT channel would repeat the first; remove it");
      }
      return new Config.MqttTarget(
          channel.get("discovery").or(true, ConfigNode::flag)
              ? channel.get("discovery_prefix").or("homeassistant", Addresses::topic)
              : null);
    }

    @Override
    public Channel open(Config.MqttTarget settings, Transports transports) {
      return new MqttChannel(
          transports.broker(),
          Objects.requireNonNull(transports.config().mqtt()),
          transports.config().hub().id());
    }

    @Override
    public List<Diagnosis> probe(Config.MqttTarget settings, Transports transports) {
      BrokerLink link = transports.broker();
      Optional<Diagnosis> login = login(link);
      if (login.isPresent()) {
        return List.of(login.get());
      }
      Config config = transports.config();
      Config.Mqtt broker = Objects.requireNonNull(config.mqtt());
      List<Diagnosis> found = new ArrayList<>();
      if (!takes(link, broker.topic(PROBE))) {
        found.add(
            Diagnosis.failed(
                "the broker denies the hub's topics; let its user write to " + broker.topic("#")));
      }
      String prefix = settings.discoveryPrefix();
      if (!new HomeAssistantDiscovery(broker, prefix)
          .all(config).keySet().stream()
              .map(topic -> topic.replaceFirst("[^/]+/config$", PROBE + "/config"))
              .distinct()
              .allMatch(topic -> takes(link, topic))) {
        found.add(
            new Diagnosis(
                config.channels().size() == 1,
                ("the broker denies the discovery topics, so Home Assistant will show nothing; let"
                        + " its user write to %s/#, or set 'discovery: false'")
                    .formatted(prefix)));
      }
      return found;
    }

    /** An empty message that is not retained, on a topic that nothing uses, changes nothing. */
    private static boolean takes(BrokerLink link, String topic) {
      return link.publish(topic, "", false).map(true).otherwise(false).await();
    }

    @Override
    public boolean wakesNobody() {
      return true;
    }
  }
}
