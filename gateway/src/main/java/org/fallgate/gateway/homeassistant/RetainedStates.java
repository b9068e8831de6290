package org.fallgate.gateway.homeassistant;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.fallgate.gateway.net.mqtt.BrokerLink;
import org.jspecify.annotations.Nullable;

/**
 * The residents' retained states, which it puts right when someone else writes them, as a second
 * hub with the same id does. Owned by the event loop.
 */
public final class RetainedStates {
  private static final int MAX_UNHEARD = 16;

  // Two hubs that each put the topic right must not flood the broker.
  private static final long FALL_SPACING_NANOS = 400_000_000L;
  private static final long OTHER_SPACING_NANOS = 30_000_000_000L;

  private static final class Topic {
    /** What the hub has published and not yet heard back, oldest first. */
    final Deque<String> unheard = new ArrayDeque<>();

    @Nullable String own;
    boolean overwritten;
    long restoredNanos = System.nanoTime() - OTHER_SPACING_NANOS;
  }

  private final BrokerLink link;
  private final Runnable onOverwrite;
  private final Map<String, Topic> topics = new HashMap<>();

  public RetainedStates(BrokerLink link, Runnable onOverwrite) {
    this.link = link;
    this.onOverwrite = onOverwrite;
  }

  /** Publishes a value if it has changed, or is due to be put right. Call it twice a second. */
  void set(String name, String value) {
    Topic topic = topics.computeIfAbsent(name, key -> new Topic());
    if (value.equals(topic.own)) {
      restoreIfDue(name, topic, value);
    } else {
      publish(name, topic, value);
    }
  }

  /** Publishes these topics again, and forgets all others. */
  void publishAgain(Set<String> names) {
    topics.keySet().retainAll(names);
    topics.forEach(
        (name, topic) -> {
          if (topic.own != null) {
            publish(name, topic, topic.own);
          }
        });
  }

  void heard(String name, String value) {
    Topic topic = topics.get(name);
    if (topic == null) {
      return;
    }
    if (topic.unheard.remove(value) || value.equals(topic.own)) {
      topic.overwritten = false;
    } else if (topic.own != null) {
      // Another hub's open fall is left standing: turning it off is the harm to be prevented.
      topic.overwritten = !ResidentState.showsIncident(value);
      onOverwrite.run();
      restoreIfDue(name, topic, topic.own);
    }
  }

  private void restoreIfDue(String name, Topic topic, String own) {
    long spacingNanos = ResidentState.showsIncident(own) ? FALL_SPACING_NANOS : OTHER_SPACING_NANOS;
    if (topic.overwritten && System.nanoTime() - topic.restoredNanos >= spacingNanos) {
      topic.restoredNanos = System.nanoTime();
      publish(name, topic, own);
    }
  }

  private void publish(String name, Topic topic, String value) {
    topic.own = value;
    topic.overwritten = false;
    topic.unheard.add(value);
    if (topic.unheard.size() > MAX_UNHEARD) {
      topic.unheard.remove();
    }
    link.publish(name, value, true).onFailure(never -> topic.unheard.remove(value));
  }
}
