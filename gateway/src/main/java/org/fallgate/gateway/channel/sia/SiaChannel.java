package org.fallgate.gateway.channel.sia;

import java.time.Clock;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.fallgate.gateway.channel.ActiveChannel;
import org.fallgate.gateway.channel.CareCommands;
import org.fallgate.gateway.channel.Message;
import org.fallgate.gateway.channel.SendException;
import org.fallgate.gateway.channel.Transports;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.net.OutboundLoop;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reports to an alarm receiving centre by SIA DC-09, and keeps testing the link to it. */
final class SiaChannel implements ActiveChannel {
  private static final Logger LOG = LoggerFactory.getLogger(SiaChannel.class);
  private static final long FAILED_LINK_RETRY_MS = 15_000;

  private final SiaSettings settings;
  private final OutboundLoop loop;
  private final Transmitter transmitter;
  private final Supplier<Config> config;

  private volatile boolean stopped;
  private volatile @Nullable String problem;

  SiaChannel(SiaSettings settings, Transports transports) {
    this.settings = settings;
    loop = transports.outbound();
    transmitter = new Transmitter(loop, settings.account(), Clock.systemUTC());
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
    if (settings.linkTestEvery() != null) {
      testLink(settings.linkTestEvery().toMillis());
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
}
