package org.fallgate.gateway.incident;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.alert.News;
import org.jspecify.annotations.Nullable;

/**
 * Who did something.
 *
 * @param by the role of their token, or the way that it came, such as "link" or "mqtt"
 * @param carer their name, if the config's {@code carers} has their token
 */
public record Actor(@JsonSetter(nulls = Nulls.AS_EMPTY) String by, @Nullable String carer) {
  public static final Actor HUB = unnamed("hub");

  public static Actor unnamed(String by) {
    return new Actor(by, null);
  }

  /** The alert, as news of what this actor said. */
  public News says(Alert alert) {
    return new News(alert, by, carer, null, false, null, null);
  }
}
