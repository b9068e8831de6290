package org.fallgate.gateway.monitoring;

import io.vertx.core.Vertx;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.fallgate.gateway.channel.SendException;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.delivery.Channels;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Fetches the heartbeat's URL while the hub is well, so that an outside monitor notices when it is
 * not. Owned by the event loop.
 */
final class HeartbeatSender {
  private static final Logger LOG = LoggerFactory.getLogger(HeartbeatSender.class);

  private final Vertx vertx;
  private final Channels channels;
  private final BooleanSupplier well;
  private Config.@Nullable Heartbeat settings;
  private long timer = -1;
  private boolean held;
  private volatile boolean failing;

  HeartbeatSender(Vertx vertx, Channels channels, BooleanSupplier well) {
    this.vertx = vertx;
    this.channels = channels;
    this.well = well;
  }

  /** Null stops it. */
  void configure(Config.@Nullable Heartbeat next) {
    if (!Objects.equals(next, settings)) {
      settings = next;
      vertx.cancelTimer(timer);
      timer = next == null ? -1 : vertx.setPeriodic(1, next.every().toMillis(), id -> beat(next));
    }
  }

  private void beat(Config.Heartbeat heartbeat) {
    boolean wasHeld = held;
    held = !well.getAsBoolean();
    if (!held) {
      channels.heartbeat(heartbeat).whenComplete((done, failure) -> sent(failure));
    } else if (!wasHeld) {
      LOG.warn("The heartbeat is stopped while the hub has stalled or cannot reach people");
    }
  }

  private void sent(@Nullable Throwable failure) {
    if (failure != null && !failing) {
      LOG.warn("The heartbeat failed: {}", SendException.of(failure).reason());
    }
    failing = failure != null;
  }
}
