package org.fallgate.gateway.detection.live;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.fallgate.rules.event.Input;

/**
 * One wearer's inputs on their way to the rules. Any thread may add; the rest belongs to the
 * wearer's turn.
 */
final class PendingInputs {
  private static final int MAX_QUEUED = 1000;

  private final Queue<Input> queue = new ConcurrentLinkedQueue<>();
  private final AtomicInteger size = new AtomicInteger();
  private final Map<String, Input> latest = new LinkedHashMap<>();

  /** In a flood, repeats are dropped first, so that they cannot push out another device's news. */
  void add(Input input) {
    if (size.get() < (input.changed() ? MAX_QUEUED : MAX_QUEUED / 2)) {
      size.incrementAndGet();
      queue.add(input);
    }
  }

  void drain(Consumer<Input> rules) {
    for (int left = size.get(); left > 0 && !queue.isEmpty(); left--) {
      Input input = queue.remove();
      size.decrementAndGet();
      latest.put(input.name(), input);
      rules.accept(input);
    }
  }

  /** Shows new rules the last value of each input, as a broker shows a new subscriber. */
  void repeat(Consumer<Input> rules) {
    latest.values().forEach(input -> rules.accept(input.remembered()));
  }
}
