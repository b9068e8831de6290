package org.fallgate.simulator.recording.table;

import java.util.List;
import org.fallgate.simulator.recording.column.HeaderCell;
import org.fallgate.simulator.recording.column.MeasuredQuantity;
import org.fallgate.simulator.recording.text.NumberParser;

/** What the numbers in a table's first rows say of its accelerations, whatever their unit. */
public record ColumnSizes(List<HeaderCell> headings, List<List<String>> rows, String fileName) {

  /** Whether columns that are simply called acceleration leave gravity to columns of its own. */
  public boolean linearBesideGravity() {
    return sizeOf(MeasuredQuantity.TOTAL) < sizeOf(MeasuredQuantity.GRAVITY) / 2;
  }

  boolean gravityIsAboutOne() {
    double size = sizeOf(linearBesideGravity() ? MeasuredQuantity.GRAVITY : MeasuredQuantity.TOTAL);
    return size > 0.5 && size < 3;
  }

  /** The median over the rows; NaN unless three columns hold that quantity. */
  private double sizeOf(MeasuredQuantity quantity) {
    List<HeaderCell> axes =
        headings.stream().filter(it -> it.axis() >= 0 && it.role(fileName) == quantity).toList();
    if (axes.size() != 3) {
      return Double.NaN;
    }
    double[] sizes =
        rows.stream()
            .mapToDouble(
                row ->
                    Math.sqrt(
                        axes.stream()
                            .mapToDouble(it -> Math.pow(NumberParser.orNaN(it.in(row)), 2))
                            .sum()))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    return sizes.length == 0 ? Double.NaN : sizes[sizes.length / 2];
  }
}
