package org.fallgate.gateway.channel.mqtt;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.fallgate.gateway.channel.Channel;
import org.fallgate.gateway.channel.ChannelFactory;
import org.fallgate.gateway.channel.Diagnosis;
import org.fallgate.gateway.channel.Transports;
import org.fallgate.gateway.config.Addresses;
import org.fallgate.gateway.config.ChannelType;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.ConfigNode;
import org.fallgate.gateway.config.Key;
import org.fallgate.gateway.config.Keys;
import org.fallgate.gateway.config.Section;
import org.fallgate.gateway.homeassistant.HomeAssistantDiscovery;
import org.fallgate.gateway.net.mqtt.BrokerLink;
import org.jspecify.annotations.Nullable;

/**
 * The MQTT channel's keys, and their values.
 *
 * @param discoveryPrefix null when Home Assistant discovery is off
 */
public record MqttSettings(@Nullable String discoveryPrefix) implements ChannelFactory {
  private static final Section KEYS = Section.ofChannel();
  public static final ChannelType TYPE = new ChannelType("mqtt", KEYS, MqttSettings::read);

  /** Whether to announce the devices to Home Assistant. */
  private static final Key<Boolean> DISCOVERY =
      KEYS.withDefault("discovery", ConfigNode::flag, true);

  /** Home Assistant's own setting of that name. */
  private static final Key<String> DISCOVERY_PREFIX =
      KEYS.withDefault("discovery_prefix", Addresses::topic, "homeassistant");

  private static final String PROBE = "doctor";

  /** A config has at most one MQTT channel. */
  public static Optional<MqttSettings> in(Config config) {
    return config.channels().stream()
        .map(Config.Channel::settings)
        .filter(MqttSettings.class::isInstance)
        .map(MqttSettings.class::cast)
        .findFirst();
  }

  private static MqttSettings read(ConfigNode channel) {
    ConfigNode type = channel.get(Keys.CHANNEL_TYPE);
    Addresses.requireBroker(type);
    String id = channel.read(Keys.CHANNEL_ID);
    if (channel.root().get(Keys.CHANNELS).items().stream()
        .takeWhile(earlier -> !earlier.read(Keys.CHANNEL_ID).equals(id))
        .anyMatch(earlier -> earlier.read(Keys.CHANNEL_TYPE).equals(TYPE.word()))) {
      throw type.refused("a second MQTT channel would repeat the first; remove it");
    }
    return new MqttSettings(channel.read(DISCOVERY) ? channel.read(DISCOVERY_PREFIX) : null);
  }

  @Override
  public Channel open(Transports transports) {
    return new MqttChannel(
        transports.broker(),
        Objects.requireNonNull(transports.config().mqtt()),
        transports.config().hub().id());
  }

  @Override
  public List<Diagnosis> probe(Transports transports) {
    BrokerLink link = transports.broker();
    Optional<Diagnosis> login = MqttChannel.login(link);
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
    if (!new HomeAssistantDiscovery(broker, discoveryPrefix)
        .all(config).keySet().stream()
            .map(topic -> topic.replaceFirst("[^/]+/config$", PROBE + "/config"))
            .distinct()
            .allMatch(topic -> takes(link, topic))) {
      found.add(
          new Diagnosis(
              config.channels().size() == 1,
              ("the broker denies the discovery topics, so Home Assistant will show nothing; let"
                      + " its user write to %s/#, or set 'discovery: false'")
                  .formatted(discoveryPrefix)));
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
