package org.fallgate.gateway.sensor.radio;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import org.fallgate.gateway.relay.wire.Orders;
import org.jspecify.annotations.Nullable;

/** Which radio holds one wearable. It reads no clock, and its owner guards it. */
final class RadioChoice {
  /** How long the other radios get to hear it too; longer if the best so far is doubtful. */
  static final long GATHER_MS = 750;

  static final long DOUBT_MS = 1_500;
  static final long FIRST_MOVE_MS = 15_000;

  private static final long OFFER_MS = 1_000;
  private static final long GRANT_MS = 2_000;

  /** A link that ends sooner has failed, and that counts against its radio for as long. */
  private static final long FAILED_MS = 10_000;

  /** Each move is blind for seconds, so one that does not help is tried ever more rarely. */
  private static final long LAST_MOVE_MS = 1_800_000;

  private static final long GOOD_MS = 60_000;

  private record Offer(String radio, int rssiDbm, boolean room, long atMs) {}

  private final Map<String, Offer> offers = new HashMap<>();
  private final Map<String, Long> failedMs = new HashMap<>();
  private long firstHeardMs;
  private @Nullable String holder;
  private boolean taken;
  private long sinceMs;
  private int rssiDbm;
  private boolean leaving;
  private long moveAfterMs = FIRST_MOVE_MS;
  private long poorMs;

  /** The radio that has it, or has been told to take it. */
  @Nullable String holder() {
    return holder;
  }

  /** As it was heard when its radio was chosen; zero if that is not known. */
  int rssiDbm() {
    return rssiDbm;
  }

  Orders.Order orderFor(String radio) {
    if (holder == null) {
      return Orders.Order.SEEK;
    }
    Orders.Order own = leaving ? Orders.Order.RELEASE : Orders.Order.HOLD;
    return holder.equals(radio) ? own : Orders.Order.IGNORE;
  }

  /** {@code radios} says how many could hear it. */
  void heard(String radio, int strengthDbm, boolean room, int radios, long nowMs) {
    if (holder != null) {
      sinceMs = holder.equals(radio) && !taken ? nowMs : sinceMs;
      return;
    }
    offers.values().removeIf(it -> nowMs - it.atMs > OFFER_MS);
    firstHeardMs = offers.isEmpty() ? nowMs : firstHeardMs;
    offers.put(radio, new Offer(radio, strengthDbm, room, nowMs));
    Offer best =
        Collections.max(
            offers.values(),
            Comparator.comparing((Offer it) -> !failed(it.radio, nowMs))
                .thenComparing(Offer::room)
                .thenComparingInt(Offer::rssiDbm));
    boolean doubtful = !best.room || failed(best.radio, nowMs);
    if (offers.size() >= radios || nowMs - firstHeardMs >= (doubtful ? DOUBT_MS : GATHER_MS)) {
      holder = best.radio;
      rssiDbm = best.rssiDbm;
      sinceMs = nowMs;
      offers.clear();
    }
  }

  private boolean failed(String radio, long nowMs) {
    return nowMs - failedMs.getOrDefault(radio, nowMs - FAILED_MS) < FAILED_MS;
  }

  /**
   * A relay may have it unasked, from before a restart of the hub. Returns whether it is a new
   * link.
   */
  boolean holding(String radio, boolean now, long nowMs) {
    if (now && !taken) {
      rssiDbm = radio.equals(holder) ? rssiDbm : 0;
      holder = radio;
      taken = true;
      sinceMs = nowMs;
      poorMs = nowMs;
      return true;
    }
    if (!now && taken && radio.equals(holder)) {
      if (leaving || nowMs - sinceMs < FAILED_MS) {
        failedMs.put(radio, nowMs);
      }
      moveAfterMs = leaving ? Math.min(2 * moveAfterMs, LAST_MOVE_MS) : moveAfterMs;
      free();
    }
    return false;
  }

  void gone(String radio) {
    offers.remove(radio);
    if (radio.equals(holder)) {
      free();
    }
  }

  private void free() {
    holder = null;
    taken = false;
    leaving = false;
  }

  /** {@code mayMove} is false during a suspected fall, and when there is no other radio. */
  void review(boolean poor, boolean mayMove, long nowMs) {
    if (holder != null && !taken && nowMs - sinceMs > GRANT_MS) {
      failedMs.put(holder, nowMs);
      free();
    }
    poorMs = poor ? nowMs : poorMs;
    moveAfterMs = taken && nowMs - poorMs > GOOD_MS ? FIRST_MOVE_MS : moveAfterMs;
    leaving = taken && poor && mayMove && nowMs - sinceMs >= moveAfterMs;
  }
}
