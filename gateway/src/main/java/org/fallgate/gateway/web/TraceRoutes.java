package org.fallgate.gateway.web;

import io.vertx.ext.web.RoutingContext;
import java.util.concurrent.Callable;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.alert.Alert;
import org.fallgate.gateway.care.CareService;
import org.fallgate.gateway.detection.WearerSetup;
import org.fallgate.gateway.reload.LiveRules;
import org.fallgate.gateway.reload.Tuning;
import org.fallgate.gateway.storage.Clip;
import org.fallgate.gateway.trace.TraceRecorder;

/**
 * An incident's clip, replayed under the rules now in force. Runs on the event loop, and replays on
 * a worker.
 */
record TraceRoutes(CareService care, LiveRules rules) {
  void trace(RoutingContext context) {
    String id = context.pathParam("id");
    HttpExchanges.when(
        context,
        care.find(id)
            .thenCombine(
                care.clip(id),
                (incident, clip) ->
                    incident.flatMap(
                        found -> clip.map(it -> replayOf(found.stored().alert(), it)))),
        replay ->
            HttpExchanges.when(
                context,
                context
                    .vertx()
                    .executeBlocking(
                        replay.orElseThrow(() -> new HttpError(404, "no clip for that incident"))),
                json -> HttpExchanges.text(context, "application/json", json)));
  }

  private Callable<String> replayOf(Alert alert, Clip clip) {
    return () -> {
      WearerSetup setup =
          Tuning.setupOf(alert.sensorId(), rules.setups())
              .orElse(rules.setups().values().iterator().next());
      return Json.write(
          TraceRecorder.of(rules.detectors(), setup, 1, it -> clip.playTo(it, alert.decision())));
    };
  }
}
