package org.fallgate.gateway.channel;

import java.util.function.Consumer;

/**
 * A channel with work of its own while the hub runs, such as listening for replies. It is kept
 * across a reload that leaves its settings alone. Any thread may call, and nothing blocks.
 */
public interface ActiveChannel extends Channel {

  /** Called at most once, and never for {@code test-alert} or {@code doctor}. */
  void start(CareCommands commands);

  void stop();

  /** In place of {@link #start}: hands over whatever its buttons post, if it has any. */
  default void listen(Consumer<String> replies) {}
}
