package org.fallgate.simulator.evaluation;

import java.util.List;
import java.util.stream.Stream;

/** Figures as people read them. Each row's first cell names it. */
public record Table(String name, List<String> columns, List<List<String>> rows) {
  /** With the first column to the left and the others to the right, each as wide as it needs. */
  public List<String> lines() {
    List<List<String>> all = Stream.concat(Stream.of(columns), rows.stream()).toList();
    StringBuilder format = new StringBuilder();
    for (int column = 0; column < columns.size(); column++) {
      int at = column;
      int width = all.stream().mapToInt(row -> row.get(at).length()).max().orElse(1);
      format.append(column == 0 ? "  %-" : "  %").append(Math.max(1, width)).append('s');
    }
    return all.stream().map(row -> format.toString().formatted(row.toArray())).toList();
  }
}
