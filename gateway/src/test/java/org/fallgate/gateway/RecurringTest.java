package org.fallgate.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class RecurringTest {
  @Test
  void aTaskThatThrowsIsRunAgain() throws InterruptedException {
    CountDownLatch runs = new CountDownLatch(3);
    Runnable faulty =
        () -> {
          runs.countDown();
          throw runs.getCount() % 2 == 0
              ? new AssertionError("faulty")
              : new NoClassDefFoundError();
        };
    ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor();
    try {
      thread.scheduleWithFixedDelay(new Recurring("faulty", faulty), 0, 1, TimeUnit.MILLISECONDS);
      assertThat(runs.await(60, TimeUnit.SECONDS)).isTrue();
    } finally {
      thread.shutdownNow();
    }
  }
}
