package org.fallgate.gateway.sensor.input;

import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.mqtt.messages.MqttPublishMessage;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fallgate.gateway.channel.CareCommands;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.net.mqtt.BrokerLink;
import org.fallgate.rules.InputReaders;
import org.fallgate.rules.event.Input;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Listens to the residents' inputs. Each topic has a connection of its own, because an oversized
 * message ends the connection that it comes on, and must not take a help button with it. One thread
 * at a time configures it, and not the event loop.
 */
public final class Inputs implements AutoCloseable {
  private static final int MAX_MESSAGE_BYTES = 256 << 10;
  private static final long BROKER_SECONDS = 2;
  private static final long REVIEW_MS = 1000;
  private static final long LOG_EVERY_MS = Duration.ofHours(1).toMillis();
  private static final Logger LOG = LoggerFactory.getLogger(Inputs.class);

  /**
   * Where inputs go. Each is given a resident's id on the event loop, and must not block.
   *
   * @param awaitsCancel whether the resident has an incident that a cancel would speak of
   * @param readers what the resident's rules read as of now
   * @param deadButton is told what is wrong with a help button, and what to do
   */
  public record Targets(
      CareCommands commands,
      Predicate<String> awaitsCancel,
      BiConsumer<String, Input> rules,
      Function<String, InputReaders> readers,
      BiConsumer<String, String> deadButton) {}

  private record Topic(Config.Mqtt broker, String name) {}

  private record Key(String resident, Config.Input input, Topic topic) {}

  /** Owned by the event loop. */
  private final class Listening {
    private final Key key;
    private final InputDevice device;
    private final BrokerLink link;
    private final ProblemNotices notices = new ProblemNotices();
    private long nextLogMs = nowMs();

    Listening(Key key, BrokerLink link) {
      this.key = key;
      this.link = link;
      device = new InputDevice(key.resident, key.input, targets);
    }

    @Nullable InputProblem fault() {
      String problem = link.problem();
      if (problem != null) {
        return new InputProblem(
            InputProblem.Kind.NO_BROKER,
            "no MQTT broker: " + problem + "; check that it is running");
      }
      return link.refuses(key.topic.name)
          ? new InputProblem(
              InputProblem.Kind.REFUSED,
              "the broker refused the subscription; let the hub read this topic in its access list")
          : device.fault();
    }

    void review() {
      InputProblem fault = fault();
      boolean due = notices.due(fault == null ? null : fault.kind(), nowMs());
      if (fault == null) {
        return;
      }
      // The link logs its own losses.
      if (fault.kind() != InputProblem.Kind.NO_BROKER && nowMs() >= nextLogMs) {
        nextLogMs = nowMs() + LOG_EVERY_MS;
        LOG.warn(
            "Input {} of {}, on {}: {}",
            key.input.name(),
            key.resident,
            key.topic.name,
            fault.text());
      }
      if (due && key.input.name().equals(Config.Input.HELP)) {
        String detail = "The help button on %s cannot call: %s.";
        targets.deadButton.accept(key.resident, detail.formatted(key.topic.name, fault.text()));
      }
    }
  }

  private final Context loop;
  private final String clientId;
  private final Targets targets;
  private final Map<Topic, BrokerLink> links = new HashMap<>();
  private volatile Map<Key, Listening> inputs = Map.of();

  /** It listens to nothing until it is configured. */
  public Inputs(Context loop, String clientId, Targets targets) {
    this.loop = loop;
    this.clientId = clientId;
    this.targets = targets;
    loop.runOnContext(now -> loop.owner().setPeriodic(REVIEW_MS, id -> review()));
  }

  private void review() {
    inputs.values().forEach(Listening::review);
  }

  /**
   * An input that is as it was notices nothing. A broker that is there has been joined on return.
   */
  public void configure(Config config) {
    List<Key> wanted = new ArrayList<>();
    for (Config.Resident resident : config.residents()) {
      for (Config.Input input : resident.inputs()) {
        Topic topic = new Topic(Objects.requireNonNull(config.mqtt()), input.topic());
        wanted.add(new Key(resident.id(), input, topic));
      }
    }
    listenTo(wanted);
    loop.runOnContext(now -> review());
  }

  private void listenTo(List<Key> wanted) {
    Set<Topic> topics = wanted.stream().map(Key::topic).collect(Collectors.toSet());
    List<Future<Void>> closing = new ArrayList<>();
    links
        .entrySet()
        .removeIf(it -> !topics.contains(it.getKey()) && closing.add(it.getValue().close()));
    awaitBriefly(closing);
    Set<Topic> connected = Set.copyOf(links.keySet());
    Map<Key, Listening> before = inputs;
    Map<Key, Listening> next = new LinkedHashMap<>();
    for (Key key : wanted) {
      BrokerLink link = links.computeIfAbsent(key.topic, this::link);
      next.put(key, before.getOrDefault(key, new Listening(key, link)));
    }
    inputs = next;
    List<Future<Void>> attempts = new ArrayList<>();
    links.forEach(
        (topic, link) -> {
          if (!connected.contains(topic)) {
            attempts.add(link.start(new TopicListener(topic)));
          } else if (wanted.stream()
              .anyMatch(it -> it.topic.equals(topic) && !before.containsKey(it))) {
            // Subscribing again brings the new input the retained value.
            link.listen(new TopicListener(topic));
          }
        });
    awaitBriefly(attempts);
  }

  private BrokerLink link(Topic topic) {
    String suffix = UUID.nameUUIDFromBytes(topic.name.getBytes(StandardCharsets.UTF_8)).toString();
    return new BrokerLink(
        loop, topic.broker, clientId + "-in-" + suffix.substring(0, 13), MAX_MESSAGE_BYTES);
  }

  private static void awaitBriefly(List<Future<Void>> all) {
    Future.join(all).timeout(BROKER_SECONDS, TimeUnit.SECONDS).otherwiseEmpty().await();
  }

  /** In the order of the config. Event loop only. */
  public List<InputStatus> status(String resident) {
    return of(resident)
        .map(it -> it.device.status(it.link.problem() == null, it.fault(), nowMs()))
        .toList();
  }

  /** How many messages to a resident's inputs could not be read. Any thread may ask. */
  public long unreadable(String resident) {
    return of(resident).mapToLong(it -> it.device.unreadable()).sum();
  }

  private Stream<Listening> of(String resident) {
    return inputs.entrySet().stream()
        .filter(it -> it.getKey().resident.equals(resident))
        .map(Map.Entry::getValue);
  }

  private static long nowMs() {
    return System.nanoTime() / 1_000_000;
  }

  @Override
  public void close() {
    listenTo(List.of());
  }

  private final class TopicListener implements BrokerLink.Listener {
    private final Topic topic;

    TopicListener(Topic topic) {
      this.topic = topic;
    }

    private List<InputDevice> devices() {
      return inputs.entrySet().stream()
          .filter(it -> it.getKey().topic.equals(topic))
          .map(it -> it.getValue().device)
          .toList();
    }

    @Override
    public List<String> topics() {
      // On the same connection, so that news of a start comes before what is then sent again.
      Stream<String> starts =
          inputs.keySet().stream()
              .filter(it -> it.topic.equals(topic))
              .flatMap(it -> CachedStates.topics(it.input).stream());
      return Stream.concat(Stream.of(topic.name), starts).distinct().toList();
    }

    @Override
    public void connected() {
      devices().forEach(device -> device.connected(nowMs()));
    }

    @Override
    public void received(MqttPublishMessage message) {
      byte[] payload = message.payload().getBytes();
      devices()
          .forEach(
              device -> device.received(message.topicName(), payload, message.isRetain(), nowMs()));
    }

    @Override
    public void oversized() {
      devices().forEach(it -> it.refused("the message is over " + MAX_MESSAGE_BYTES + " bytes"));
    }
  }
}
