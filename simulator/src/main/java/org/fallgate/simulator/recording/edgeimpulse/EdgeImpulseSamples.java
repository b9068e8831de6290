package org.fallgate.simulator.recording.edgeimpulse;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.fallgate.gateway.BadInputException;
import org.fallgate.simulator.recording.clock.RowSource;
import org.fallgate.simulator.recording.column.HeaderCell;
import org.fallgate.simulator.recording.column.Unit;
import org.fallgate.simulator.recording.option.ReadContext;
import org.fallgate.simulator.recording.table.Exporter;
import org.fallgate.simulator.recording.table.Header;
import org.fallgate.simulator.recording.table.SensorTable;
import org.fallgate.simulator.recording.text.TextFile;
import org.fallgate.simulator.recording.text.Unreadable;
import org.jspecify.annotations.Nullable;

/** Edge Impulse's data acquisition format: named columns of values at a fixed interval. */
public final class EdgeImpulseSamples implements RowSource {
  private static final Pattern SIGNS = Pattern.compile("\"(interval_ms|protected)\"\\s*:");
  private static final JsonMapper MAPPER = JsonMapper.builder().build();

  private final String name;
  private final JsonParser json;
  private final Header header;
  private final double intervalMs;
  private long count;

  private EdgeImpulseSamples(TextFile file, Header header, double intervalMs) throws IOException {
    name = file.name();
    json = MAPPER.createParser(file);
    this.header = header;
    this.intervalMs = intervalMs;
  }

  public static boolean recognises(TextFile file) {
    return SIGNS.matcher(file.head()).find();
  }

  /** The values may come before their names, so each is a pass of its own over the same file. */
  public static SensorTable table(TextFile forNames, TextFile forValues, ReadContext context)
      throws IOException {
    String name = forNames.name();
    try {
      double intervalMs = 0;
      List<String> names = new ArrayList<>();
      JsonParser first = MAPPER.createParser(forNames);
      while ((intervalMs == 0 || names.isEmpty()) && first.nextToken() != null) {
        if (isValueOf(first, "interval_ms")) {
          intervalMs = first.getValueAsDouble();
        } else if (isValueOf(first, "sensors")) {
          MAPPER.<JsonNode>readTree(first).forEach(sensor -> names.add(heading(sensor)));
        }
      }
      if (!(intervalMs > 0) || names.isEmpty()) {
        throw new BadInputException(
            name + ": its payload lacks interval_ms or sensors; export the sample again");
      }
      List<String> given = context.options().columns();
      Header header =
          new Header(
              name,
              HeaderCell.ofRow(given.isEmpty() ? names : given),
              "",
              Exporter.UNKNOWN,
              false,
              context);
      EdgeImpulseSamples rows = new EdgeImpulseSamples(forValues, header, intervalMs);
      while (rows.json.nextToken() != null && !isValueOf(rows.json, "values")) {
        // Up to the values.
      }
      return new SensorTable(name, header, rows, Unit.MILLISECONDS, context);
    } catch (JsonProcessingException e) {
      throw invalid(name);
    }
  }

  private static boolean isValueOf(JsonParser json, String field) throws IOException {
    return json.currentToken() != JsonToken.FIELD_NAME && field.equals(json.currentName());
  }

  private static String heading(JsonNode sensor) {
    String unit = sensor.path("units").asText();
    return sensor.path("name").asText()
        + (unit.isEmpty() || unit.equals("N/A") ? "" : " (" + unit + ")");
  }

  @Override
  public double @Nullable [] next() {
    try {
      if (json.nextToken() != JsonToken.START_ARRAY) {
        return null;
      }
      JsonNode values = MAPPER.readTree(json);
      double[] row = new double[SensorTable.WIDTH];
      Arrays.fill(row, Double.NaN);
      row[0] = intervalMs * count++;
      header
          .sensors()
          .forEach(
              (role, axes) -> {
                for (HeaderCell axis : axes) {
                  JsonNode value = values.path(axis.column());
                  row[SensorTable.offset(role) + axis.axis()] =
                      value.isNumber() ? value.doubleValue() : Double.NaN;
                }
              });
      return row;
    } catch (JsonProcessingException e) {
      throw invalid(name);
    } catch (IOException e) {
      throw Unreadable.file(name, e);
    }
  }

  private static BadInputException invalid(String name) {
    return new BadInputException(
        name + ": this JSON is damaged or cut off; export the sample again");
  }
}
