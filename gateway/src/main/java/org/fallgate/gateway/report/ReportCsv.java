package org.fallgate.gateway.report;

import de.siegmar.fastcsv.writer.CsvWriter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apiguardian.api.API;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.delivery.AlertJson;
import org.fallgate.gateway.incident.IncidentFacts;
import org.fallgate.gateway.incident.IncidentFacts.Response;
import org.jspecify.annotations.Nullable;

/** Incidents as the rows of a spreadsheet. */
@API(status = API.Status.INTERNAL)
public final class ReportCsv {
  /** Without it, Excel reads UTF-8 as the system's old code page. */
  private static final String BYTE_ORDER_MARK = "\uFEFF";

  private static final DateTimeFormatter LOCAL = DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss");

  /**
   * Where a formula could start: at the start of a cell, or after a character at which a
   * spreadsheet that is set for another separator would start one. A later line of a note often
   * starts with a dash or a telephone number, so there a sign counts only before a function or
   * link.
   */
  private static final Pattern FORMULA =
      Pattern.compile(
          "(^|[;\\t])(?=[\\s\"]*[-=+@])|[\\r\\n](?=[ \"]*(?:=|[-+@].*(?:\\w\\(|[|!]\\S)))");

  private record Column(String name, Function<IncidentFacts, @Nullable Object> value) {}

  private ReportCsv() {}

  public static String of(List<IncidentFacts> incidents, Config config) {
    List<Column> columns = columns(config);
    StringWriter text = new StringWriter().append(BYTE_ORDER_MARK);
    try (CsvWriter csv = CsvWriter.builder().build(text)) {
      csv.writeRecord(columns.stream().map(Column::name).toList());
      for (IncidentFacts incident : incidents) {
        csv.writeRecord(columns.stream().map(it -> cell(it.value.apply(incident))).toList());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private static List<Column> columns(Config config) {
    return List.of(
        new Column("local_time", it -> LOCAL.format(it.time().atZone(config.hub().zone()))),
        new Column("resident_name", it -> it.residentName()),
        new Column("type", IncidentFacts::type),
        new Column("state", IncidentFacts::state),
        new Column("verdict", IncidentFacts::verdict),
        new Column("seconds_to_answer", it -> after(it.answer())),
        new Column("answered_by", it -> carer(it.answer())),
        new Column("seconds_to_arrive", it -> after(it.arrival())),
        new Column("arrived_by", it -> carer(it.arrival())),
        new Column("seconds_on_floor", IncidentFacts::onFloor),
        new Column("seconds_to_close", it -> after(it.close())),
        new Column("closed_by", it -> carer(it.close())),
        new Column("outcome", it -> it.report().outcome()),
        new Column("note", it -> it.report().note()),
        new Column("called_for_help", IncidentFacts::calledForHelp),
        new Column("cancelled", IncidentFacts::cancelled),
        new Column("reopenings", IncidentFacts::reopenings),
        new Column("time", it -> AlertJson.time(it.time())),
        new Column("resident", IncidentFacts::resident),
        new Column("id", IncidentFacts::id));
  }

  private static @Nullable Duration after(@Nullable Response response) {
    return Optional.ofNullable(response).map(Response::after).orElse(null);
  }

  private static @Nullable String carer(@Nullable Response response) {
    return Optional.ofNullable(response).map(Response::carer).orElse(null);
  }

  private static String cell(@Nullable Object value) {
    if (value instanceof Duration duration) {
      return Long.toString(duration.toSeconds());
    }
    return value == null ? "" : FORMULA.matcher(value.toString()).replaceAll("$0'");
  }
}
