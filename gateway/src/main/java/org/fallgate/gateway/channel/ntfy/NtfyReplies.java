package org.fallgate.gateway.channel.ntfy;

import com.fasterxml.jackson.databind.JsonNode;
import io.vertx.core.http.HttpClientResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.channel.Diagnosis;
import org.fallgate.gateway.channel.HttpSender;
import org.fallgate.gateway.channel.SendException;
import org.fallgate.gateway.channel.Transports;
import org.fallgate.gateway.config.Endpoint;
import org.fallgate.gateway.config.HttpAccess;
import org.fallgate.gateway.config.Secret;
import org.fallgate.gateway.net.Lines;
import org.fallgate.gateway.net.OutboundLoop;
import org.fallgate.gateway.net.WebRequest;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Stays subscribed to the topic that ntfy's buttons post to. It believes nothing that it hears, and
 * may hear a reply twice: its listener decides. Owned by the outbound loop; any thread may call.
 */
final class NtfyReplies {
  private static final Logger LOG = LoggerFactory.getLogger(NtfyReplies.class);
  private static final int MAX_LINE_BYTES = 4096;
  private static final long OPEN_MS = 15_000;

  /** ntfy sends a keep-alive every 45 s, and its Android app needs one within 77 s. */
  private static final long SILENT_MS = 80_000;

  private static final long FIRST_RETRY_MS = 500;
  private static final long LAST_RETRY_MS = 15_000;

  /** Each try that the server counts is one fewer for an alert, and it bans those who insist. */
  private static final long REFUSED_RETRY_MS = 60_000;

  private final NtfySettings settings;
  private final Secret url;
  private final OutboundLoop loop;
  private final HttpSender http;
  private Consumer<String> listener = text -> {};
  private CompletableFuture<Void> stream = new CompletableFuture<>();

  /** At first, all that the server has kept: someone may have answered while the hub was off. */
  private String since = "all";

  private long retryMs = FIRST_RETRY_MS;
  private long timer = -1;
  private boolean open;
  private boolean stopped;
  private volatile @Nullable String problem;

  NtfyReplies(NtfySettings settings, Secret url, Transports transports) {
    this.settings = settings;
    this.url = url;
    loop = transports.outbound();
    http = transports.http();
  }

  void start(Consumer<String> onReply) {
    loop.run(
        () -> {
          listener = onReply;
          subscribe();
        });
  }

  void stop() {
    loop.run(
        () -> {
          stopped = true;
          loop.vertx().cancelTimer(timer);
          stream.complete(null);
        });
  }

  /** Why it cannot listen; null while it can. */
  @Nullable String problem() {
    return problem;
  }

  /** The channel's login goes to no other server than the channel's own. */
  private WebRequest reading(String query) {
    Secret address = new Secret(url.reveal() + "/json?" + query);
    return onChannelsServer()
        ? new WebRequest(address, settings.access(), settings.token())
        : new WebRequest(address);
  }

  private boolean onChannelsServer() {
    return Endpoint.of(url).origin().equals(Endpoint.of(settings.server()).origin());
  }

  private void subscribe() {
    open = false;
    stream = http.client().exchange(reading("since=" + since), this::read);
    stream.whenComplete((done, failure) -> loop.run(() -> ended(failure)));
    expectWithin(OPEN_MS);
  }

  private void read(HttpClientResponse response, CompletableFuture<Void> result) {
    if (response.statusCode() != 200) {
      result.completeExceptionally(HttpSender.refusal(response));
    } else {
      response.handler(new Lines(MAX_LINE_BYTES, this::heard)).endHandler(result::complete);
    }
  }

  private void expectWithin(long ms) {
    after(ms, () -> stream.completeExceptionally(new TimeoutException()));
  }

  private void after(long ms, Runnable work) {
    loop.vertx().cancelTimer(timer);
    timer = loop.vertx().setTimer(ms, id -> work.run());
  }

  private void heard(String line) {
    JsonNode event = Json.tryRead(line, JsonNode.class).orElse(Json.object());
    if (stream.isDone() || !event.has("event")) {
      return;
    }
    expectWithin(SILENT_MS);
    if (problem != null) {
      LOG.info("Listening for ntfy replies again");
    }
    problem = null;
    open = true;
    String kind = event.path("event").asText();
    if (kind.equals("keepalive")) {
      retryMs = FIRST_RETRY_MS;
    } else if (kind.equals("message")) {
      since = event.path("id").asText().matches("\\w+") ? event.path("id").asText() : since;
      listener.accept(event.path("message").asText().strip());
    }
  }

  private void ended(@Nullable Throwable failure) {
    if (stopped) {
      return;
    }
    SendException cause =
        failure == null
            ? new SendException("this is no ntfy topic")
            : HttpSender.explained(failure);
    // Servers and proxies end a long stream now and then. Only failing to get another is a fault.
    if (!open) {
      String reason = "cannot listen to reply_url, so its buttons do nothing: " + cause.reason();
      if (!reason.equals(problem)) {
        LOG.warn("ntfy: {}", reason);
      }
      problem = reason;
    }
    after(cause.status() / 100 == 4 ? REFUSED_RETRY_MS : retryMs, this::subscribe);
    retryMs = Math.min(LAST_RETRY_MS, retryMs * 2);
  }

  /** Reads the topic as the hub would, and posts to it as a button would. Blocks. */
  List<Diagnosis> probe() {
    HttpAccess phone =
        onChannelsServer()
            ? new HttpAccess(null, settings.access().authorities())
            : HttpAccess.NONE;
    WebRequest press = new WebRequest(url, phone, settings.replyToken());
    press.post("text/plain", "A check by 'fallgate doctor'").header("X-Cache", "no");
    List<Diagnosis> found = new ArrayList<>();
    Diagnosis.of(http.send(reading("poll=1&since=none")))
        .map(it -> it.about("the hub cannot read reply_url; check it, and the user's rights"))
        .or(
            () ->
                Diagnosis.of(http.send(press))
                    .map(
                        it ->
                            it.about(
                                "buttons cannot post to reply_url; let everyone write to that"
                                    + " topic, or add 'reply_token'")))
        .ifPresent(found::add);
    if (Endpoint.of(url).loopback()) {
      found.add(
          new Diagnosis(
              false, "reply_url is on this machine's loopback; give the address that phones use"));
    }
    return found;
  }
}
