package org.fallgate.gateway.net;

import io.vertx.core.Handler;
import io.vertx.core.buffer.Buffer;
import java.util.function.Consumer;

/**
 * Splits a stream into lines of UTF-8, and skips those that are too long. Vert.x's RecordParser
 * gives up at such a line, and a stream that is read again from there would never get past it.
 */
public final class Lines implements Handler<Buffer> {
  private final int maxBytes;
  private final Consumer<String> reader;
  private Buffer line = Buffer.buffer();

  public Lines(int maxBytes, Consumer<String> reader) {
    this.maxBytes = maxBytes;
    this.reader = reader;
  }

  @Override
  public void handle(Buffer part) {
    for (byte next : part.getBytes()) {
      if (next == '\n') {
        Buffer whole = line;
        line = Buffer.buffer();
        if (whole.length() <= maxBytes) {
          reader.accept(whole.toString());
        }
      } else if (line.length() <= maxBytes) {
        line.appendByte(next);
      }
    }
  }
}
