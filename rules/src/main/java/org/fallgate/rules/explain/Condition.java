package org.fallgate.rules.explain;

import com.espertech.esper.common.client.EventBean;
import java.util.ArrayList;
import java.util.List;

/** Part of a statement's test, judged on the columns that its {@link ConditionProbe} selects. */
sealed interface Condition {
  /** A failed test that has no margin counts as further off than any number. */
  double FAR = 10;

  /** Zero when it holds; otherwise larger the further it is from holding. */
  double distance(EventBean row);

  /** The parts that make it hold, if it does, and else those that keep it from holding. */
  List<JudgedCondition> deciding(EventBean row);

  /** Anything that is simply true or false. */
  record Test(String text, String column) implements Condition {
    @Override
    public double distance(EventBean row) {
      return Boolean.TRUE.equals(row.get(column)) ? 0 : FAR;
    }

    @Override
    public List<JudgedCondition> deciding(EventBean row) {
      return List.of(new JudgedCondition(text, null, null, null));
    }
  }

  /** One of {@code < <= > >=}. */
  record Comparison(Test whole, String left, String right) implements Condition {
    @Override
    public double distance(EventBean row) {
      if (whole.distance(row) > 0
          && row.get(left) instanceof Number value
          && row.get(right) instanceof Number limit) {
        double scale = Math.abs(value.doubleValue()) + Math.abs(limit.doubleValue()) + 1e-9;
        // Never zero, since a value exactly at a strict limit has still missed.
        return Math.abs(value.doubleValue() - limit.doubleValue()) / scale + 1e-12;
      }
      return whole.distance(row);
    }

    @Override
    public List<JudgedCondition> deciding(EventBean row) {
      if (row.get(left) instanceof Number value && row.get(right) instanceof Number limit) {
        double margin = Math.abs(value.doubleValue() - limit.doubleValue());
        return List.of(
            new JudgedCondition(whole.text(), value.doubleValue(), limit.doubleValue(), margin));
      }
      return whole.deciding(row);
    }
  }

  /** Parts joined by {@code and}, or else by {@code or}. */
  record Group(boolean needsAll, List<Condition> parts) implements Condition {
    @Override
    public double distance(EventBean row) {
      double distance = needsAll ? 0 : Double.MAX_VALUE;
      for (Condition part : parts) {
        double own = part.distance(row);
        distance = needsAll ? distance + own : Math.min(distance, own);
      }
      return distance;
    }

    @Override
    public List<JudgedCondition> deciding(EventBean row) {
      List<JudgedCondition> deciding = new ArrayList<>();
      double nearest = distance(row);
      for (Condition part : parts) {
        if (needsAll
            ? nearest == 0 || part.distance(row) > 0
            : deciding.isEmpty() && part.distance(row) == nearest) {
          deciding.addAll(part.deciding(row));
        }
      }
      return deciding;
    }
  }
}
