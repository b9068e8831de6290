package org.fallgate.simulator.wearable;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.function.ObjLongConsumer;
import org.fallgate.gateway.Daemons;
import org.fallgate.gateway.Json;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A gateway's server-sent events, read by a thread of its own. */
public final class AlertStream implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(AlertStream.class);
  private static final String DATA = "data:";

  private final InputStream body;
  private final Thread reader;

  AlertStream(InputStream body, ObjLongConsumer<JsonNode> listener) {
    this.body = body;
    this.reader = Daemons.thread("alert-stream", () -> read(listener));
    reader.start();
  }

  /** False once the gateway has hung up, after which alerts go unseen. */
  public boolean isOpen() {
    return reader.isAlive();
  }

  private void read(ObjLongConsumer<JsonNode> listener) {
    try (BufferedReader lines =
        new BufferedReader(new InputStreamReader(body, StandardCharsets.UTF_8))) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        long arrivedNanos = System.nanoTime();
        if (line.startsWith(DATA)) {
          listener.accept(Json.read(line.substring(DATA.length()), JsonNode.class), arrivedNanos);
        }
      }
    } catch (IOException | UncheckedIOException e) {
      LOG.debug("The alert stream ended", e);
    }
  }

  @Override
  public void close() throws IOException {
    body.close();
  }
}
