package org.fallgate.gateway.setup;

/** One thing that {@link Doctor} looked at. Unless it is fine, the text ends with the remedy. */
public record Check(String subject, Result result, String text) {

  /** {@code FAIL} means that a fall could be missed, or that nobody would hear of it. */
  public enum Result {
    OK,
    WARN,
    FAIL
  }

  public static Check ok(String subject, String text) {
    return new Check(subject, Result.OK, text);
  }

  public static Check warn(String subject, String text) {
    return new Check(subject, Result.WARN, text);
  }

  public static Check fail(String subject, String text) {
    return new Check(subject, Result.FAIL, text);
  }
}
