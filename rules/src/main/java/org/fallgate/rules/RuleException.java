package org.fallgate.rules;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A rule file or parameter that cannot be used. The message names the place and the remedy. */
public final class RuleException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /**
   * A profile or a parameter that a wearer's setup names.
   *
   * @param value null unless it is the value that is wrong
   */
  public record Setting(String name, @Nullable Double value) {}

  private final transient @Nullable Setting setting;

  public RuleException(String message) {
    this(message, null);
  }

  public RuleException(String message, @Nullable Setting setting) {
    super(message);
    this.setting = setting;
  }

  /** Present if a setting is at fault, and not a rule file. */
  public Optional<Setting> setting() {
    return Optional.ofNullable(setting);
  }
}
