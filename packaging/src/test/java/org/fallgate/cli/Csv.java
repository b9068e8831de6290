package org.fallgate.cli;

import java.util.ArrayList;
import java.util.List;
import org.fallgate.gateway.signal.Sample;

/** Samples as the lines of a recording. */
final class Csv {
  private Csv() {}

  static List<String> rows(List<Sample> samples) {
    List<String> rows = new ArrayList<>(List.of("t,ax,ay,az,gx,gy,gz"));
    for (Sample s : samples) {
      rows.add(
          "%s,%s,%s,%s,%s,%s,%s".formatted(s.t(), s.ax(), s.ay(), s.az(), s.gx(), s.gy(), s.gz()));
    }
    return rows;
  }
}
