package org.fallgate.gateway.sensor.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.fallgate.gateway.EventLoop;
import org.fallgate.gateway.signal.Packet;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.signal.SampleBudget;
import org.fallgate.gateway.signal.SampleSink;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class IntakeTest {
  private final Vertx vertx = EventLoop.create();

  private static final class Sink implements SampleSink {
    final List<Object> calls = new CopyOnWriteArrayList<>();
    volatile boolean full;

    @Override
    public boolean offer(Packet packet) {
      return !full && calls.add(packet.samples().size());
    }

    @Override
    public void battery(int percent) {
      calls.add("battery");
    }

    @Override
    public void deferred() {
      badFrames(1);
    }

    @Override
    public void badFrames(int count) {
      calls.add("refused");
    }

    @Override
    public void link(String state) {
      calls.add(state);
    }
  }

  @AfterEach
  void stop() {
    vertx.close().await();
  }

  private Future<Integer> send(Intake intake, int rows) {
    List<Sample> samples = Collections.nCopies(rows, Sample.of(0, 0, -1, 0));
    Future<SensorMessage> message =
        Future.succeededFuture(new SensorMessage(samples, null, null, null));
    Promise<Integer> answer = Promise.promise();
    vertx.runOnContext(now -> intake.accept(message, System.nanoTime()).onComplete(answer));
    return answer.future();
  }

  @Test
  void aFloodIsHeldInOrderUpToTheLimitThenRefusedAndDelaysNoOtherResident() {
    Sink behind = new Sink();
    behind.full = true;
    Intake flooded = new Intake(vertx, behind, new SampleBudget());
    Future<Integer> first = send(flooded, SensorMessage.MAX_ROWS - 1);
    Future<Integer> second = send(flooded, 1);
    assertThatThrownBy(send(flooded, 2)::await).isInstanceOf(Intake.BusyException.class);
    assertThat(send(new Intake(vertx, new Sink(), new SampleBudget()), 3).await()).isEqualTo(3);
    assertThat(first.isComplete()).isFalse();

    behind.full = false;
    assertThat(second.await()).isOne();
    assertThat(behind.calls).containsExactly("refused", SensorMessage.MAX_ROWS - 1, 1);
  }
}
