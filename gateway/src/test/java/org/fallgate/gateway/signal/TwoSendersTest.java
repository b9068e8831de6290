package org.fallgate.gateway.signal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TwoSendersTest {
  private record Message(double arrivedS, List<Sample> rows) {}

  private final Random random = new Random(1);

  /** A sender from one wall time to another, whose clock is {@code aheadS} ahead of that time. */
  private List<Message> sender(double fromS, double toS, double aheadS, int rateHz, int rows) {
    List<Message> messages = new ArrayList<>();
    List<Sample> batch = new ArrayList<>();
    for (long i = Math.round(fromS * rateHz); i < toS * rateHz; i++) {
      double s = (double) i / rateHz;
      batch.add(Sample.of(s + aheadS, 0.004 * random.nextGaussian(), 0, 1));
      if (batch.size() == rows) {
        messages.add(new Message(s + random.nextDouble(0.002), List.copyOf(batch)));
        batch.clear();
      }
    }
    return messages;
  }

  /** The wall times at which the sender would be told that it is not alone. */
  private static TreeMap<Double, Boolean> accused(List<Message> messages) {
    InputMonitor monitor = new InputMonitor();
    TreeMap<Double, Boolean> accused = new TreeMap<>();
    messages.sort(Comparator.comparingDouble(Message::arrivedS));
    for (Message message : messages) {
      long nanos = Math.round(message.arrivedS * 1e9);
      monitor.samples(message.rows, nanos);
      InputFault fault = monitor.fault(nanos);
      accused.put(message.arrivedS, fault != null && fault.detail().contains("Two senders"));
    }
    return accused;
  }

  @ParameterizedTest
  @CsvSource({
    "100, 4, 100, 4", "100, 10, 100, 10", "50, 25, 50, 25", "50, 50, 50, 50", "100, 100, 25, 2",
    "20, 20, 200, 8", "100, 200, 100, 200", "50, 1, 50, 1", "100, 1, 50, 50", "400, 20, 400, 20"
  })
  void aSecondSenderIsFoundWithin20SecondsAndForgottenWhenItStops(
      int rateHz, int rows, int spareRateHz, int spareRows) {
    for (double aheadS : new double[] {0, 0.033, -0.3, 1.5, -1.5, 7, -7, 900, -900, 1.8e9}) {
      double joinsS = random.nextInt(30);
      List<Message> messages = sender(0, 110, 1000, rateHz, rows);
      messages.addAll(sender(joinsS, 70, 1000 + aheadS, spareRateHz, spareRows));
      TreeMap<Double, Boolean> accused = accused(messages);

      assertThat(accused.subMap(joinsS + 19, 70.0).values())
          .as("a clock %s s ahead, from %s s", aheadS, joinsS)
          .containsOnly(true);
      assertThat(accused.lastEntry().getValue()).isFalse();
    }
  }

  @ParameterizedTest
  @CsvSource({"100, 4", "50, 25", "100, 100", "400, 40", "20, 40", "50, 1"})
  void oneSenderThatRetriesOrReordersIsNotAccused(int rateHz, int rows) {
    for (double lateS : new double[] {0.01, 0.3, 1.2, 3, 12}) {
      List<Message> sent = sender(0, 120, 1.8e9, rateHz, rows);
      List<Message> retried = new ArrayList<>(sent);
      retried.addAll(late(sent, lateS, it -> true));
      assertThat(accused(retried).values()).as("all twice, %s s", lateS).containsOnly(false);

      List<Message> reordered = late(sent, lateS, it -> random.nextInt(5) == 0);
      assertThat(accused(reordered).values()).as("%s s late", lateS).containsOnly(false);
    }
  }

  @Test
  void oneSenderThatRestartsItsClockOrUploadsABacklogIsNotAccused() {
    List<Message> messages = sender(0, 33, 0, 100, 10);
    messages.addAll(sender(33, 47, -33, 100, 10));
    messages.addAll(sender(47, 60, -47, 100, 10));
    messages.addAll(sender(120, 180, -47, 100, 10));
    for (Message stored : sender(60, 120, -47, 100, 10)) {
      messages.add(new Message(120 + (stored.arrivedS - 60) / 10, stored.rows));
    }
    assertThat(accused(messages).values()).containsOnly(false);
  }

  private static List<Message> late(List<Message> sent, double lateS, Predicate<Message> which) {
    List<Message> all = new ArrayList<>();
    sent.forEach(it -> all.add(which.test(it) ? new Message(it.arrivedS + lateS, it.rows) : it));
    return all;
  }
}
