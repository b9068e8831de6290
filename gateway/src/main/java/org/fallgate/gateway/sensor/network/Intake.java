package org.fallgate.gateway.sensor.network;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import org.fallgate.gateway.RunningTime;
import org.fallgate.gateway.signal.Packet;
import org.fallgate.gateway.signal.Sample;
import org.fallgate.gateway.signal.SampleBudget;
import org.fallgate.gateway.signal.SampleSink;
import org.jspecify.annotations.Nullable;

/**
 * Hands one sensor's messages to detection, in order, and holds them while its queue is full, so
 * that a fast sender is slowed down and loses nothing. Owned by the event loop.
 */
public final class Intake {
  private static final int MAX_WAITING_SAMPLES = SensorMessage.MAX_ROWS;
  private static final long RETRY_MS = 2;
  private static final long STALLED_NANOS = 20_000_000_000L;

  /** Longer than Sensor Logger's default batch period of one second. */
  private static final long REORDER_MS = 1500;

  private static final String NO_USABLE_SENSOR =
      "This recording holds no usable sensor, so falls cannot be seen. Turn on the phone's own"
          + " Accelerometer and Gravity; a watch's or headphones' motion is not used.";

  /** Detection has no room, and took none of the message. */
  public static final class BusyException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private BusyException(String message) {
      super(message, null, false, false);
    }
  }

  /** A message stays one packet, which is how detection knows that its early samples are old. */
  private record Waiting(Packet packet, Promise<Integer> done) {}

  private final Vertx vertx;
  private final SampleSink sink;
  private final SampleBudget budget;
  private final Queue<Waiting> queue = new ArrayDeque<>();
  private int waitingSamples;
  private long progressNanos;
  private boolean draining;
  private @Nullable PhoneSession phone;
  private boolean phoneLacksSensor;
  private long reorderTimer = -1;

  /** {@code budget} is shared by the intakes of a hub. */
  public Intake(Vertx vertx, SampleSink sink, SampleBudget budget) {
    this.budget = budget;
    this.vertx = vertx;
    this.sink = sink;
  }

  /** Decodes a message and then takes it like {@link #accept(Future, long)}. */
  public Future<Integer> accept(byte[] bytes, long arrivedNanos) {
    SensorMessage message;
    try {
      message = SensorMessage.decode(bytes);
    } catch (RuntimeException e) {
      return accept(Future.failedFuture(e), arrivedNanos);
    }
    return take(message, arrivedNanos);
  }

  /**
   * Completes with the number of samples once detection has them all. Fails with {@link
   * BadMessageException} or {@link BusyException}, and counts that as a bad frame.
   */
  public Future<Integer> accept(Future<SensorMessage> decoded, long arrivedNanos) {
    return decoded.onFailure(this::refused).compose(message -> take(message, arrivedNanos));
  }

  /** Counts a message that the transport turned away. */
  public void refused() {
    sink.badFrames(1);
  }

  /** Counts a message that there was no room for, which says nothing against the sensor. */
  public void deferred() {
    sink.deferred();
  }

  private void refused(Throwable why) {
    if (why instanceof BusyException) {
      deferred();
    } else {
      refused();
    }
  }

  /** Why detection cannot use what this sensor sends; null when it can. */
  public @Nullable String problem() {
    return phoneLacksSensor ? NO_USABLE_SENSOR : sink.problem();
  }

  public void link(String state) {
    sink.link(state);
  }

  private Future<Integer> take(SensorMessage message, long arrivedNanos) {
    Future<Integer> taken;
    try {
      taken = enqueue(samplesOf(message), arrivedNanos);
    } catch (RuntimeException e) {
      taken = Future.failedFuture(e);
    }
    return taken.succeeded() ? taken : taken.onFailure(this::refused);
  }

  private List<Sample> samplesOf(SensorMessage message) {
    battery(message.batteryPercent());
    PhoneBatch batch = message.phone();
    phoneLacksSensor = false;
    if (batch == null) {
      return message.samples();
    }
    if (phone == null || !phone.id().equals(batch.session())) {
      flushPhone();
      phone = new PhoneSession(batch.session());
    }
    List<Sample> samples = phone.add(batch);
    phoneLacksSensor = !phone.hasAcceleration();
    battery(phone.batteryPercent());
    if (!phone.waiting()) {
      stopReorderTimer();
    } else if (reorderTimer < 0) {
      reorderTimer = vertx.setTimer(REORDER_MS, id -> flushPhone());
    }
    return samples;
  }

  private void battery(@Nullable Integer percent) {
    if (percent != null) {
      sink.battery(percent);
    }
  }

  private void stopReorderTimer() {
    vertx.cancelTimer(reorderTimer);
    reorderTimer = -1;
  }

  private void flushPhone() {
    stopReorderTimer();
    if (phone != null) {
      enqueue(phone.flush(), System.nanoTime()).onFailure(this::refused);
    }
  }

  private Future<Integer> enqueue(List<Sample> samples, long arrivedNanos) {
    if (samples.isEmpty()) {
      return Future.succeededFuture(0);
    }
    Packet packet = Packet.decoded(samples, arrivedNanos);
    if (!draining && offer(packet)) {
      return Future.succeededFuture(samples.size());
    }
    if (waitingSamples + samples.size() > MAX_WAITING_SAMPLES
        || !budget.admits(waitingSamples, samples.size())) {
      return Future.failedFuture(
          new BusyException("too many samples are waiting; send this again in a second"));
    }
    budget.take(samples.size());
    Waiting waiting = new Waiting(packet, Promise.promise());
    queue.add(waiting);
    waitingSamples += samples.size();
    if (!draining) {
      draining = true;
      progressNanos = RunningTime.nanos();
      drain();
    }
    return waiting.done.future();
  }

  private boolean offer(Packet packet) {
    return sink.hasRoom(packet.samples().size()) && sink.offer(packet);
  }

  private void drain() {
    for (Waiting head = queue.peek(); head != null; head = queue.peek()) {
      int size = head.packet.samples().size();
      boolean taken = offer(head.packet);
      if (!taken && RunningTime.nanos() - progressNanos < STALLED_NANOS) {
        vertx.setTimer(RETRY_MS, id -> drain());
        return;
      }
      queue.remove();
      waitingSamples -= size;
      budget.release(size);
      if (taken) {
        progressNanos = RunningTime.nanos();
        head.done.complete(size);
      } else {
        head.done.fail(new BusyException("detection is behind; send this again in a second"));
      }
    }
    draining = false;
  }
}
