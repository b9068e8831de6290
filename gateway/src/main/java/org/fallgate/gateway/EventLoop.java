package org.fallgate.gateway;

import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.file.FileSystemOptions;

/** Vert.x as the gateway runs it. */
public final class EventLoop {
  private EventLoop() {}

  /**
   * Exactly one event loop thread, so that what the web server and the MQTT connections share needs
   * no lock. No file cache, which would write to the SD card and fail on a full one.
   */
  public static Vertx create() {
    return Vertx.vertx(options());
  }

  public static VertxOptions options() {
    return new VertxOptions()
        .setEventLoopPoolSize(1)
        .setWorkerPoolSize(3)
        .setInternalBlockingPoolSize(1)
        .setFileSystemOptions(
            new FileSystemOptions()
                .setClassPathResolvingEnabled(false)
                .setFileCachingEnabled(false));
  }
}
