package org.fallgate.gateway.config;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a webhook may have besides its address, signing secret and token.
 *
 * @param body null for the standard JSON body
 */
public record WebhookOptions(HttpAccess access, Map<String, Secret> headers, @Nullable Body body) {
  public static final WebhookOptions NONE = new WebhookOptions(HttpAccess.NONE, Map.of(), null);

  /** A request's body, made from a message's values. Two that make the same bodies are equal. */
  public interface Body {
    String contentType();

    String render(Map<String, Object> values);

    boolean uses(String value);
  }
}
