package org.fallgate.simulator.evaluation.training;

import ai.onnxruntime.platform.Fp16Conversions;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleToIntFunction;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.PrivateFiles;
import org.fallgate.rules.event.Motion;
import org.fallgate.rules.event.Signal;

/**
 * Writes {@code rows.f16}, a table of little-endian half floats with a row per grid point, and
 * {@code index.json}, which names its columns and says which rows belong to which example.
 */
final class ArrayFiles implements AutoCloseable {
  private static final List<String> EXTRA_COLUMNS = List.of("gyroReady", "datasetLabel");

  private final Path folder;
  private final OutputStream rows;
  private final List<Map<String, Object>> entries = new ArrayList<>();
  private long rowCount;

  ArrayFiles(Path folder) throws IOException {
    this.folder = PrivateFiles.createDirectories(folder);
    Files.deleteIfExists(folder.resolve("index.json"));
    Files.deleteIfExists(folder.resolve("rows.f16"));
    rows = Files.newOutputStream(PrivateFiles.createFile(folder.resolve("rows.f16")));
  }

  /**
   * @param about the entry's fields that say where the example came from
   * @param labelAt the dataset's own label at a time, or -1
   */
  void add(Map<String, Object> about, TrainingExample example, DoubleToIntFunction labelAt) {
    List<Motion> motions = DecomposedMotion.condition(example.samples());
    int columns = Signal.COUNT + EXTRA_COLUMNS.size();
    ByteBuffer bytes =
        ByteBuffer.allocate(motions.size() * columns * Short.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    float[] row = new float[columns];
    int eventRow = -1;
    for (int i = 0; i < motions.size(); i++) {
      Motion motion = motions.get(i);
      motion.copyTo(row, 0);
      row[Signal.COUNT] = motion.isGyroReady() ? 1 : 0;
      row[Signal.COUNT + 1] = labelAt.applyAsInt(motion.getT());
      for (float value : row) {
        bytes.putShort(Fp16Conversions.floatToFp16(value));
      }
      eventRow = motion.getT() <= example.eventT() ? i : eventRow;
    }
    Map<String, Object> entry = new LinkedHashMap<>(about);
    entry.put("variant", example.variant());
    entry.put("kind", Json.word(example.kind()));
    entry.put("start", rowCount);
    entry.put("length", motions.size());
    entry.put("event", eventRow);
    entry.put("onset", Phases.of(motions).map(Phases::onsetRow).orElse(0));
    try {
      rows.write(bytes.array());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    rowCount += motions.size();
    entries.add(entry);
  }

  int examples() {
    return entries.size();
  }

  /** Written last, so that a folder with an index is complete. */
  void writeIndex() throws IOException {
    rows.flush();
    List<String> columns = new ArrayList<>();
    Arrays.stream(Signal.values()).map(Signal::word).forEach(columns::add);
    columns.addAll(EXTRA_COLUMNS);
    new ObjectMapper()
        .writeValue(
            PrivateFiles.createFile(folder.resolve("index.json")).toFile(),
            Map.of("columns", columns, "examples", entries));
  }

  @Override
  public void close() throws IOException {
    rows.close();
  }
}
