package org.fallgate.gateway.incident;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.delivery.AlertJson;
import org.fallgate.gateway.delivery.Channel;
import org.fallgate.gateway.detection.Alert;
import org.fallgate.gateway.detection.AlertTypes;
import org.fallgate.gateway.detection.Drill;
import org.fallgate.gateway.sensor.Sample;

/**
 * Takes made-up falls through a desk of its own, whose database is in memory and whose channels
 * send nothing, so that the first real incident finds its code compiled. Owned by one thread.
 */
final class Rehearsal implements Wearers, Incidents.Listener {
  private static final int CLIP_SECONDS = 20;

  private final Queue<Runnable> tasks = new ArrayDeque<>();
  private final Desk desk;

  private Rehearsal(Config config, AckLinks links) {
    Map<String, Channel> mute = new HashMap<>();
    for (Config.Channel channel : config.channels()) {
      mute.put(channel.id(), message -> CompletableFuture.allOf());
    }
    desk = new Desk(config, null, mute, this, links, this, Clocks.SYSTEM, tasks::add);
  }

  /** Plays one fall, and more until {@code limit} has passed. Returns how many were stored. */
  static int run(Config config, AckLinks links, Duration limit) {
    Rehearsal rehearsal = new Rehearsal(config, links);
    try {
      Drill.rounds(limit, round -> rehearsal.fall());
      return rehearsal.stored();
    } finally {
      rehearsal.desk.close();
    }
  }

  private void fall() {
    for (String type : List.of(AlertTypes.PRE_IMPACT, AlertTypes.FALL, AlertTypes.RECOVERED)) {
      Alert alert = AlertJson.hubAlert(type, "drill", Clocks.SYSTEM.now(), "");
      tasks.add(() -> desk.alert(alert, motion(alert.resident(), 0, CLIP_SECONDS)));
      tasks.add(desk::tick);
    }
    work();
    desk.ledger.unresolved().forEach(fall -> tasks.add(() -> desk.responder.resolve(fall, "")));
    work();
  }

  private void work() {
    for (Runnable task = tasks.poll(); task != null; task = tasks.poll()) {
      task.run();
      desk.settle().forEach(this::changed);
    }
  }

  private int stored() {
    String sql = "SELECT count(*) FROM incident JOIN clip ON clip.incident = id";
    return desk.storage.read(database -> database.number(sql)).orElse(0L).intValue();
  }

  @Override
  public List<Sample> motion(String resident, double fromT, double toT) {
    return IntStream.range(0, CLIP_SECONDS).mapToObj(t -> Sample.of(t, 0, 0, 1)).toList();
  }

  @Override
  public boolean covered(String resident) {
    return true;
  }

  @Override
  public void raised(Alert alert) {
    // Nobody is to hear of it.
  }

  @Override
  public void changed(ObjectNode incident) {
    Json.write(incident);
  }
}
