package org.fallgate.gateway.net.mqtt;

import io.netty.handler.codec.TooLongFrameException;
import io.netty.handler.codec.mqtt.MqttConnectReturnCode;
import io.netty.handler.codec.mqtt.MqttQoS;
import io.netty.handler.codec.mqtt.MqttVersion;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.WorkerExecutor;
import io.vertx.core.buffer.Buffer;
import io.vertx.mqtt.MqttClient;
import io.vertx.mqtt.MqttClientOptions;
import io.vertx.mqtt.MqttClientWillOptions;
import io.vertx.mqtt.MqttConnectionException;
import io.vertx.mqtt.messages.MqttPublishMessage;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.NoRouteToHostException;
import java.net.UnknownHostException;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import org.fallgate.gateway.config.Config;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A connection to the MQTT broker that keeps coming back. Any thread may call it; its state, and
 * the calls to its listener, belong to the event loop.
 *
 * <p>The reconnecting is ours because Vert.x's {@code reconnectAttempts} only repeats a TCP connect
 * that fails. It does nothing once a connection is lost or refused by the broker, and subscribes to
 * nothing again.
 */
public final class BrokerLink {
  public static final String LOGIN_REFUSED =
      "the broker refused the login; check mqtt.username and mqtt.password, and put a password in"
          + " quotes if it starts with &, # or !";

  private static final Logger LOG = LoggerFactory.getLogger(BrokerLink.class);
  private static final int TIMEOUT_SECONDS = ClientOptions.TIMEOUT_SECONDS;
  private static final long FIRST_RETRY_MS = 250;
  private static final long LAST_RETRY_MS = 5000;

  /** What uses the connection. */
  public interface Listener {
    /** Topics to subscribe to on each connection. */
    default List<String> topics() {
      return List.of();
    }

    default void connected() {}

    default void disconnected(String reason) {}

    default void received(MqttPublishMessage message) {}

    /** A message was over the size limit, which ends the connection. */
    default void oversized() {}
  }

  private final Context loop;
  private final Config.Mqtt broker;

  /** A name server that hangs must not hold up the shared workers. */
  private final WorkerExecutor names;

  private final MqttClientOptions options;
  private final Map<String, String> denials = new ConcurrentHashMap<>();
  private final Promise<Void> firstAttempt = Promise.promise();
  private Listener listener = new Listener() {};
  private @Nullable String statusTopic;
  private @Nullable MqttClient client;
  private @Nullable PublishWindow publishes;
  private @Nullable Subscriptions subscriptions;

  /** The broker has not yet accepted this attempt, which asks for MQTT 5. */
  private boolean offeringMqtt5;

  private long retryMs = FIRST_RETRY_MS;
  private boolean closed;
  private volatile boolean closing;
  private String logged = "";
  private volatile @Nullable String problem = "not connected yet";

  public BrokerLink(Context loop, Config.Mqtt broker, String clientId, int maxMessageBytes) {
    this.loop = loop;
    this.broker = broker;
    names = loop.owner().createSharedWorkerExecutor("mqtt-names", 1);
    options = ClientOptions.of(broker, clientId, maxMessageBytes);
  }

  /** Keeps a retained "online" or "offline" on a topic. Call it before {@link #start}. */
  public void announceOn(String topic) {
    statusTopic = topic;
    MqttClientWillOptions will = new MqttClientWillOptions().setTopic(topic).setRetain(true);
    options.setWillOptions(will.setMessageBytes(Buffer.buffer("offline")).setQos(1));
  }

  /** Starts connecting. The result completes when the first attempt has ended, well or not. */
  public Future<Void> start(Listener user) {
    loop.runOnContext(
        run -> {
          listener = user;
          connect();
        });
    return firstAttempt.future();
  }

  /**
   * Hands the connection over to another listener, which is treated as if it had just been made.
   */
  public void listen(Listener user) {
    loop.runOnContext(
        run -> {
          listener = user;
          if (subscriptions != null && client != null && client.isConnected()) {
            subscriptions.add(listener.topics());
            listener.connected();
          }
        });
  }

  /** Why there is no connection; null while there is one. */
  public @Nullable String problem() {
    return problem;
  }

  /** Whether the broker has refused the subscription to this topic. Event loop only. */
  public boolean refuses(String topic) {
    return subscriptions != null && subscriptions.isRefused(topic);
  }

  /**
   * Why the broker denied the last message on some topic below this one; null if it denied none.
   */
  public @Nullable String denial(String baseTopic) {
    return denials.entrySet().stream()
        .filter(denial -> denial.getKey().startsWith(baseTopic + "/"))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse(null);
  }

  private void connect() {
    connect(MqttVersion.MQTT_5);
  }

  private void connect(MqttVersion version) {
    if (closed) {
      return;
    }
    MqttClientOptions offered = new MqttClientOptions(options);
    offered.setVersion(version.protocolLevel());
    MqttClient attempt = MqttClient.create(loop.owner(), offered);
    PublishWindow sent = new PublishWindow(attempt, denials);
    client = attempt;
    publishes = sent;
    offeringMqtt5 = version == MqttVersion.MQTT_5;
    Subscriptions wanted = new Subscriptions(loop.owner(), attempt);
    subscriptions = wanted;
    attempt.closeHandler(gone -> broken(attempt, new IOException("the connection closed")));
    attempt.exceptionHandler(cause -> broken(attempt, cause));
    attempt.publishHandler(message -> listener.received(message));
    attempt.publishCompletionExpirationHandler(id -> lost(attempt, "the broker stopped answering"));
    host()
        .compose(host -> attempt.connect(broker.port(), host))
        .compose(
            accepted -> {
              offeringMqtt5 &= attempt != client;
              sent.allow(accepted.receiveMaximum());
              if (version != MqttVersion.MQTT_5) {
                LOG.warn(
                    "The broker does not speak MQTT 5, so it cannot say when it denies an alert");
              }
              return attempt == client ? wanted.add(listener.topics()) : attempt.disconnect();
            })
        .timeout(TIMEOUT_SECONDS, TimeUnit.SECONDS)
        .onComplete(done -> ready(attempt), cause -> broken(attempt, cause));
  }

  /**
   * The system's resolver knows names such as homeassistant.local, and follows a change of name
   * servers. Vert.x's own does neither.
   */
  private Future<String> host() {
    return names.executeBlocking(() -> InetAddress.getByName(broker.host()).getHostAddress());
  }

  private void ready(MqttClient attempt) {
    if (attempt != client) {
      return;
    }
    problem = null;
    logged = "";
    denials.clear();
    LOG.info("Connected to the MQTT broker as {}", options.getClientId());
    // A connection that is cut as soon as it is made must not be retried at full speed.
    loop.owner()
        .setTimer(LAST_RETRY_MS, id -> retryMs = attempt == client ? FIRST_RETRY_MS : retryMs);
    announce();
    listener.connected();
    firstAttempt.tryComplete();
  }

  /** Says "online" again, unless it is closing. */
  public void announce() {
    if (statusTopic != null && !closing) {
      publish(statusTopic, "online", true);
    }
  }

  private void broken(MqttClient attempt, Throwable cause) {
    if (attempt == client && cause instanceof TooLongFrameException) {
      listener.oversized();
    }
    // What is wrong with a certificate is said only at the bottom of the chain.
    Throwable root = cause;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    if (attempt == client && offeringMqtt5 && suggestsOlderBroker(root)) {
      connect(MqttVersion.MQTT_3_1_1);
    } else if (root instanceof MqttConnectionException refused
        && refused.code().name().matches(".*(NOT_AUTHORIZED|BAD_USER).*")) {
      lost(attempt, LOGIN_REFUSED);
    } else {
      lost(attempt, root.getMessage() == null ? root.toString() : root.getMessage());
    }
  }

  /** An older broker refuses the version, in a form that may not decode, or just hangs up. */
  private static boolean suggestsOlderBroker(Throwable cause) {
    if (cause instanceof MqttConnectionException refused) {
      return refused.code()
              == MqttConnectReturnCode.CONNECTION_REFUSED_UNACCEPTABLE_PROTOCOL_VERSION
          || refused.code()
              == MqttConnectReturnCode.CONNECTION_REFUSED_UNSUPPORTED_PROTOCOL_VERSION;
    }
    return Stream.of(
            ConnectException.class,
            NoRouteToHostException.class,
            UnknownHostException.class,
            GeneralSecurityException.class,
            SSLException.class,
            TimeoutException.class)
        .noneMatch(unreached -> unreached.isInstance(cause));
  }

  private void lost(MqttClient attempt, String reason) {
    if (attempt != client) {
      return;
    }
    client = null;
    problem = reason;
    if (attempt.isConnected()) {
      attempt.disconnect();
    }
    Objects.requireNonNull(publishes).fail(reason);
    firstAttempt.tryComplete();
    if (closed) {
      return;
    }
    if (!reason.equals(logged)) {
      logged = reason;
      LOG.warn("No MQTT broker at {}:{} ({}); retrying", broker.host(), broker.port(), reason);
    }
    loop.owner().setTimer(retryMs, id -> connect());
    retryMs = Math.min(LAST_RETRY_MS, retryMs * 2);
    listener.disconnected(reason);
  }

  /** Publishes with QoS 1, and succeeds when the broker has confirmed that it took the message. */
  public Future<Void> publish(String topic, String payload, boolean retain) {
    return send(topic, payload, retain).mapEmpty();
  }

  /**
   * The same, not retained, and gives false if the broker says that nobody subscribes to the topic.
   * Only an MQTT 5 broker can say so, and it need not.
   */
  public Future<Boolean> offer(String topic, String payload) {
    return send(topic, payload, false);
  }

  private Future<Boolean> send(String topic, String payload, boolean retain) {
    Promise<Boolean> done = Promise.promise();
    loop.runOnContext(
        run -> {
          if (publishes == null || problem != null) {
            done.fail("no MQTT broker: " + problem);
          } else {
            publishes.add(topic, payload, retain, done);
          }
        });
    return done.future().timeout(TIMEOUT_SECONDS, TimeUnit.SECONDS);
  }

  /** Removes a retained message. */
  public void clear(String topic) {
    publish(topic, "", true);
  }

  /** Publishes with QoS 0, now or never. False means that there is no connection. */
  public boolean publishOnce(String topic, String payload) {
    loop.runOnContext(
        run -> {
          if (client != null && problem == null) {
            client.publish(topic, Buffer.buffer(payload), MqttQoS.AT_MOST_ONCE, false, false);
          }
        });
    return problem == null;
  }

  /** Says "offline", which a broker does not do for a clean disconnect, and stops for good. */
  public Future<Void> close() {
    closing = true;
    Promise<Void> done = Promise.promise();
    Future<Void> said =
        statusTopic == null ? Future.succeededFuture() : publish(statusTopic, "offline", true);
    said.onComplete(
        result ->
            loop.runOnContext(
                run -> {
                  closed = true;
                  if (client != null) {
                    lost(client, "stopped");
                  }
                  done.complete();
                }));
    return done.future();
  }
}
