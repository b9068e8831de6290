package org.fallgate.gateway.delivery;

import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.fallgate.gateway.BadInputException;
import org.fallgate.gateway.EventLoop;
import org.fallgate.gateway.channel.ActiveChannel;
import org.fallgate.gateway.channel.Channel;
import org.fallgate.gateway.channel.Message;
import org.fallgate.gateway.channel.SendException;
import org.fallgate.gateway.channel.mqtt.MqttChannel;
import org.fallgate.gateway.config.Config;

/** Sends a test message straight from a config, whether or not its gateway is running. */
public final class TestAlert {
  private TestAlert() {}

  /** Tries the named channels, or all if none is named. Returns each one's failure, if any. */
  public static Map<String, Optional<String>> send(
      Config config, List<String> named, Function<String, Message> messageTo) {
    List<String> known = config.channels().stream().map(Config.Channel::id).toList();
    if (known.isEmpty()) {
      throw new BadInputException(config.source() + ": no channel to test; add one to 'channels'");
    }
    for (String id : named) {
      if (!known.contains(id)) {
        throw new BadInputException(
            config.source() + ": no channel '" + id + "'; use one of " + String.join(", ", known));
      }
    }
    Vertx vertx = EventLoop.create();
    try {
      String clientId = "fallgate-test-" + ProcessHandle.current().pid();
      Channels channels = new Channels(config, vertx.getOrCreateContext(), clientId);
      Map<String, CompletableFuture<Void>> sent = new LinkedHashMap<>();
      for (Map.Entry<String, Channel> entry : channels.byId().entrySet()) {
        if (named.isEmpty() || named.contains(entry.getKey())) {
          if (entry.getValue() instanceof MqttChannel) {
            channels.startAsGuest().await();
          }
          sent.put(entry.getKey(), entry.getValue().send(messageTo.apply(entry.getKey())));
        }
      }
      Map<String, Optional<String>> failures = new LinkedHashMap<>();
      sent.forEach((id, result) -> failures.put(id, SendException.reasonOf(result).join()));
      channels.close().await();
      return failures;
    } finally {
      vertx.close().await();
    }
  }

  /**
   * Waits until a button of this channel has posted the reply, or did so earlier. False if none has
   * in time.
   */
  public static boolean awaitReply(Config config, String channel, String reply, Duration patience)
      throws InterruptedException {
    Vertx vertx = EventLoop.create();
    Channels channels = new Channels(config, vertx.getOrCreateContext(), "");
    try {
      Semaphore presses = new Semaphore(0);
      if (channels.byId().get(channel) instanceof ActiveChannel active) {
        active.listen(text -> presses.release(text.equals(reply) ? 1 : 0));
      }
      return presses.tryAcquire(patience.toMillis(), TimeUnit.MILLISECONDS);
    } finally {
      channels.close().await();
      vertx.close().await();
    }
  }
}
