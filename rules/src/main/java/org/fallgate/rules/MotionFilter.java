package org.fallgate.rules;

import java.io.Serializable;
import java.util.List;
import org.fallgate.rules.event.Motion;
import org.fallgate.rules.event.Signal;

/**
 * The rules' filters on {@code Motion}, as one test that errs only towards a match. Most samples
 * match no rule, and this says so for a fraction of what Esper takes. Safe for any thread.
 *
 * @param variables the names of the values that {@link #mayMatch} is given, in their order
 */
record MotionFilter(Term test, List<String> variables) implements Serializable {
  static final MotionFilter ANY = new MotionFilter(Term.MAYBE, List.of());

  private static final Signal[] SIGNALS = Signal.values();

  enum Kind {
    MAYBE,
    ALL,
    ANY,
    /** {@code tick % index = number}. */
    TICK,
    /** The first part is not less than the second. */
    AT_LEAST,
    NUMBER,
    TIME,
    SIGNAL,
    VARIABLE,
    SUM,
    DIFFERENCE
  }

  /**
   * A test or a number. One class does for all kinds, as calls through an interface are slow from a
   * cold cache.
   */
  record Term(Kind kind, int index, double number, List<Term> parts) implements Serializable {
    static final Term MAYBE = of(Kind.MAYBE, List.of());

    static Term of(Kind kind, List<Term> parts) {
      return new Term(kind, 0, 0, parts);
    }

    static Term leaf(Kind kind, int index, double number) {
      return new Term(kind, index, number, List.of());
    }
  }

  /** False only if no rule can match. A value that is not known is NaN. */
  boolean mayMatch(Motion motion, double[] values) {
    return mayHold(test, motion, values);
  }

  private static boolean mayHold(Term term, Motion motion, double[] values) {
    List<Term> parts = term.parts;
    return switch (term.kind) {
      case TICK -> motion.getTick() % term.index == term.number;
      case AT_LEAST -> !(value(parts.get(0), motion, values) < value(parts.get(1), motion, values));
      case ALL -> !anyIs(false, parts, motion, values);
      case ANY -> anyIs(true, parts, motion, values);
      default -> true;
    };
  }

  private static boolean anyIs(boolean wanted, List<Term> tests, Motion motion, double[] values) {
    for (int i = 0; i < tests.size(); i++) {
      if (mayHold(tests.get(i), motion, values) == wanted) {
        return true;
      }
    }
    return false;
  }

  private static double value(Term term, Motion motion, double[] values) {
    List<Term> parts = term.parts;
    return switch (term.kind) {
      case NUMBER -> term.number;
      case TIME -> motion.getT();
      case SIGNAL -> motion.value(SIGNALS[term.index]);
      case VARIABLE -> values[term.index];
      case SUM -> value(parts.get(0), motion, values) + value(parts.get(1), motion, values);
      case DIFFERENCE -> value(parts.get(0), motion, values) - value(parts.get(1), motion, values);
      default -> Double.NaN;
    };
  }
}
