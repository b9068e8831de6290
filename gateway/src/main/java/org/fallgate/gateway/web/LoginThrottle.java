package org.fallgate.gateway.web;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import org.fallgate.gateway.config.Secret;
import org.jspecify.annotations.Nullable;

/**
 * Slows the guessing of tokens to one a second for each address, without ever shutting out a token
 * that has worked from there: behind a proxy, sensors share an address with everyone. Owned by the
 * event loop.
 */
final class LoginThrottle {
  private static final double BURST = 20;
  private static final int MAX_ADDRESSES = 1024;
  private static final int REMEMBERED_MISTAKES = 8;

  private static final class Client {
    final Set<Secret> proven = new HashSet<>();
    final Deque<Integer> mistakes = new ArrayDeque<>();
    double credit = BURST;
    long seenNanos;
  }

  private final Map<String, Client> clients = new LinkedHashMap<>(16, 0.75f, true);
  private final LongSupplier nanos;

  LoginThrottle(LongSupplier nanos) {
    this.nanos = nanos;
  }

  /** Whether the client may learn if its token is right; {@code match} is null for a wrong one. */
  boolean mayAnswer(String address, String offered, @Nullable Secret match) {
    Client client = client(address);
    if (match != null) {
      return client.proven.contains(match) || (client.credit >= 1 && client.proven.add(match));
    }
    // A sensor that repeats one wrong token leaves half the credit for a carer who signs in.
    boolean repeated = client.mistakes.contains(offered.hashCode());
    if (client.credit < (repeated ? BURST / 2 : 1)) {
      return false;
    }
    client.credit--;
    if (!repeated) {
      client.mistakes.addLast(offered.hashCode());
      if (client.mistakes.size() > REMEMBERED_MISTAKES) {
        client.mistakes.removeFirst();
      }
    }
    return true;
  }

  private Client client(String address) {
    Client client = clients.computeIfAbsent(address, key -> new Client());
    if (clients.size() > MAX_ADDRESSES) {
      clients.remove(clients.keySet().iterator().next());
    }
    long now = nanos.getAsLong();
    if (client.credit < BURST) {
      client.credit = Math.min(BURST, client.credit + (now - client.seenNanos) / 1e9);
    }
    client.seenNanos = now;
    return client;
  }
}
