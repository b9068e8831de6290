package org.fallgate.gateway.notification;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.fallgate.gateway.channel.Channel;
import org.fallgate.gateway.channel.ChannelFixture;
import org.fallgate.gateway.channel.Message;
import org.fallgate.gateway.channel.SendException;
import org.junit.jupiter.api.Test;

/** What is known of a channel is known of its address, and not of its id. */
class OutboxTest {
  private static final class Address implements Channel {
    final List<CompletableFuture<Void>> attempts = new ArrayList<>();

    @Override
    public CompletableFuture<Void> send(Message message) {
      attempts.add(new CompletableFuture<>());
      return attempts.get(attempts.size() - 1);
    }
  }

  private static final class Unheard implements Outbox.Listener {
    @Override
    public void delivered(Message message) {}

    @Override
    public void delayed(Message message, String reason) {}

    @Override
    public void refused(Message message) {}

    @Override
    public void givenUp(Message message, String reason) {}

    @Override
    public void withdrawn(Message message) {}

    @Override
    public void failing(String channel, String reason) {}
  }

  private final Address old = new Address();
  private final Address moved = new Address();
  private final Outbox outbox =
      new Outbox(Map.of("family", old), Runnable::run, Clock.systemUTC(), () -> 0, new Unheard());

  private void sendAFall() {
    Message fall = ChannelFixture.message("fall", "Ann");
    outbox.hold(fall);
    outbox.release(fall);
    outbox.send();
  }

  private ChannelHealth health() {
    return outbox.health().get(0);
  }

  @Test
  void aDeliveryVouchesOnlyForTheAddressThatTookIt() {
    sendAFall();
    sendAFall();
    old.attempts.get(0).complete(null);
    outbox.configure(Map.of("family", old));
    assertThat(health().lastDelivered()).isNotNull();

    outbox.configure(Map.of("family", moved));
    assertThat(health().lastDelivered()).isNull();
    old.attempts.get(1).complete(null);
    assertThat(health().lastDelivered()).isNull();
    assertThat(health().delivered()).isEqualTo(2);
  }

  @Test
  void aLateFailureOfTheOldAddressNeitherBlamesNorDelaysTheNew() {
    sendAFall();
    outbox.configure(Map.of("family", moved));
    old.attempts.get(0).completeExceptionally(new SendException("no answer"));
    assertThat(health().problem()).isNull();
    outbox.send();
    assertThat(moved.attempts).hasSize(1);
  }
}
