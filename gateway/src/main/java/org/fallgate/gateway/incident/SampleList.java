package org.fallgate.gateway.incident;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.fallgate.gateway.sensor.Sample;

/**
 * Samples kept as numbers. A clip is held for ten seconds, and as thousands of objects it would
 * lengthen the collector's pauses just when someone has fallen. One thread at a time.
 */
final class SampleList extends AbstractList<Sample> {
  private static final int WIDTH = 8;

  private double[] rows;
  private int size;

  SampleList(List<Sample> first) {
    rows = new double[WIDTH * Math.max(1, first.size())];
    addAll(first);
  }

  @Override
  public boolean add(Sample s) {
    if (WIDTH * size == rows.length) {
      rows = Arrays.copyOf(rows, 2 * rows.length);
    }
    double[] row = {s.t(), s.ax(), s.ay(), s.az(), s.gx(), s.gy(), s.gz(), s.hasGyro() ? 1 : 0};
    System.arraycopy(row, 0, rows, WIDTH * size++, WIDTH);
    return true;
  }

  @Override
  public Sample get(int index) {
    int at = WIDTH * Objects.checkIndex(index, size);
    double[] r = Arrays.copyOfRange(rows, at, at + WIDTH);
    return new Sample(r[0], r[1], r[2], r[3], r[4], r[5], r[6], r[7] != 0);
  }

  @Override
  public int size() {
    return size;
  }
}
