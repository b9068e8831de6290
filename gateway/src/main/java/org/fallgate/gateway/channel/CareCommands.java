package org.fallgate.gateway.channel;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/**
 * What people can tell the hub through a channel. Any thread may call, and nothing blocks. A
 * command that makes no sense at the moment does nothing. {@code by} names the way that it came,
 * for the timeline.
 */
public interface CareCommands {

  /**
   * Takes any text that was heard where buttons post. It acts only if it is a reply from the {@link
   * Message.Buttons} of this hub's, and then only once.
   */
  void reply(String text, String by);

  /**
   * "I'm coming", for all of a resident's open incidents, and "I'll check" if they are unwatched.
   */
  void acknowledgeAll(String resident, String by);

  /** Someone is with the resident. */
  void arrivedAt(String resident, String by);

  /** Closes all of a resident's incidents. */
  void resolveAll(String resident, String by);

  /** The resident calls for help. */
  void help(String resident, String by);

  /** The resident says that they are all right. */
  void cancel(String resident, String by);

  /** Silences a resident's health alerts for a time. */
  void pause(String resident, String reason, Duration length, String by);

  CompletableFuture<?> resume(String resident);
}
