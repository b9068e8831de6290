package org.fallgate.gateway.sensor.ble;

import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Waits, for a limited time, for what another process has been asked. */
final class ReplyTimeout {
  private ReplyTimeout() {}

  static <T> T await(Future<T> reply) throws BleException {
    return await(reply, Radio.CALL_LIMIT);
  }

  static <T> T await(Future<T> reply, Duration limit) throws BleException {
    try {
      return reply.get(limit.toMillis(), TimeUnit.MILLISECONDS);
    } catch (TimeoutException late) {
      throw BleException.timeout(limit);
    } catch (ExecutionException failed) {
      throw new BleException(String.valueOf(failed.getMessage()));
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
      throw new BleException("interrupted");
    }
  }
}
