package org.fallgate.rules;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/**
 * Marks a {@code create variable double} statement as a threshold that installers may override. The
 * variable's initial value is the default, and the {@code balanced} preset.
 */
@Retention(RetentionPolicy.RUNTIME)
public @interface Parameter {
  /** Not NaN, which Esper cannot write into the code that it generates. */
  double UNSET = -Double.MAX_VALUE;

  String unit();

  double min();

  double max();

  /** The value under the {@code sensitive} preset, where it differs. */
  double sensitive() default UNSET;

  /** The value under the {@code quiet} preset, where it differs. */
  double quiet() default UNSET;
}
