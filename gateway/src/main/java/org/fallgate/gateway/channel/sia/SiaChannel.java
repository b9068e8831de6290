package org.fallgate.gateway.channel.sia;

import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.fallgate.gateway.alert.AlertTypes;
import org.fallgate.gateway.channel.ActiveChannel;
import org.fallgate.gateway.channel.CareCommands;
import org.fallgate.gateway.channel.Channel;
import org.fallgate.gateway.channel.ChannelType;
import org.fallgate.gateway.channel.Diagnosis;
import org.fallgate.gateway.channel.Message;
import org.fallgate.gateway.channel.SendException;
import org.fallgate.gateway.config.Addresses;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.ConfigNode;
import org.fallgate.gateway.config.Secret;
import org.fallgate.gateway.net.OutboundLoop;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reports to an alarm receiving centre by SIA DC-09, and keeps testing the link to it. */
public final class SiaChannel implements ActiveChannel {
  private static final Logger LOG = LoggerFactory.getLogger(SiaChannel.class);
  private static final long FAILED_LINK_RETRY_MS = 15_000;

  /**
   * @param linkTestEvery null for never
   */
  record Target(Account account, @Nullable Duration linkTestEvery) implements Config.Target {
    @Override
    public String type() {
      return "sia-dc09";
    }
  }

  private final Target target;
  private final OutboundLoop loop;
  private final Transmitter transmitter;
  private final Supplier<Config> config;

  private volatile boolean stopped;
  private volatile @Nullable String problem;

  SiaChannel(Target target, ChannelType.Transports transports, Clock clock) {
    this.target = target;
    loop = transports.outbound();
    transmitter = new Transmitter(loop, target.account(), clock);
    config = transports::config;
  }

  @Override
  public CompletableFuture<Void> send(Message message) {
    return SiaCodes.of(message.type())
        .map(code -> transmitter.send(message.id(), code, zone(message)))
        .orElseGet(transmitter::testLink)
        .thenAccept(
            failure -> {
              if (failure.isPresent()) {
                throw new SendException(failure.get());
              }
              problem = null;
            });
  }

  /** Zone 0 is the hub itself. A message that format 4 stored has no zone of its own. */
  private int zone(Message message) {
    return Optional.ofNullable(message.zone())
        .or(() -> config.get().resident(message.resident()).map(Config.Resident::zone))
        .orElse(0);
  }

  @Override
  public @Nullable String problem() {
    return problem;
  }

  @Override
  public void start(CareCommands commands) {
    if (target.linkTestEvery() != null) {
      testLink(target.linkTestEvery().toMillis());
    }
  }

  private void testLink(long everyMs) {
    if (stopped) {
      return;
    }
    transmitter
        .testLink()
        .thenAccept(
            failure -> {
              String found = failure.map(why -> "the link test failed: " + why).orElse(null);
              if (found != null && !found.equals(problem) && !stopped) {
                LOG.warn("Alarm centre: {}", found);
              }
              problem = found;
              long nextMs = found == null ? everyMs : Math.min(everyMs, FAILED_LINK_RETRY_MS);
              loop.run(() -> loop.vertx().setTimer(nextMs, id -> testLink(everyMs)));
            });
  }

  @Override
  public void stop() {
    stopped = true;
  }

  public static final class Type implements ChannelType<Target> {
    @Override
    public String word() {
      return "sia-dc09";
    }

    @Override
    public List<String> keys() {
      return List.of("host", "port", "account", "key", "receiver", "prefix", "link_test_every");
    }

    @Override
    public Class<Target> settings() {
      return Target.class;
    }

    @Override
    public Target read(ConfigNode channel, ConfigNode root) {
      for (ConfigNode type : channel.get("alerts").items()) {
        if (SiaCodes.of(type.text()).isEmpty()) {
          throw type.refused("SIA has no code for '" + type.text() + "'; remove it");
        }
      }
      ConfigNode every = channel.get("link_test_every");
      return new Target(
          new Account(
              Addresses.host(channel.get("host")),
              channel.get("port").integer(1, 65_535),
              hex(channel.get("account"), 3, 16),
              channel.get("receiver").or("0", it -> hex(it, 1, 6)),
              channel.get("prefix").or("0", it -> hex(it, 1, 6)),
              channel.get("key").written() ? key(channel.get("key")) : null),
          every.given() && every.text().equals("never")
              ? null
              : every.or(Duration.ofMinutes(1), it -> it.duration(Duration.ofSeconds(1))));
    }

    private static String hex(ConfigNode setting, int fewest, int most) {
      if (!setting.text().matches("\\p{XDigit}{" + fewest + "," + most + "}")) {
        throw setting.refused(
            "cannot be used; give the %s to %s hex digits that the centre gave you"
                .formatted(fewest, most));
      }
      return setting.text().toUpperCase(Locale.ROOT);
    }

    private static Secret key(ConfigNode setting) {
      Secret key = setting.secret();
      if (!key.reveal().matches("(\\p{XDigit}{16}){2,4}")) {
        throw setting.refused("not an AES key; give its bytes as 32, 48 or 64 hex digits");
      }
      return key;
    }

    @Override
    public Channel open(Target settings, Transports transports) {
      return new SiaChannel(settings, transports, Clock.systemUTC());
    }

    @Override
    public List<Diagnosis> probe(Target settings, Transports transports) {
      Optional<String> failure =
          new Transmitter(transports.outbound(), settings.account(), Clock.systemUTC())
              .testLink()
              .join();
      return failure.map(Diagnosis::failed).stream().toList();
    }

    @Override
    public boolean latchesAlarms() {
      return true;
    }

    @Override
    public boolean spares(String messageType) {
      return !AlertTypes.ALL.contains(messageType) || SiaCodes.of(messageType).isEmpty();
    }
  }
}
