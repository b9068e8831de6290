package org.fallgate.gateway.web;

import io.vertx.ext.web.RoutingContext;
import java.util.Map;

/** The demo's buttons. No config can switch these routes on. Owned by the event loop. */
final class DemoRoutes {
  private final DemoControls controls;
  private boolean sensorLost;

  DemoRoutes(DemoControls controls) {
    this.controls = controls;
  }

  void state(RoutingContext context) {
    HttpExchanges.json(
        context,
        Map.of(
            "synthetic",
            controls.synthetic(),
            "sensor_lost",
            sensorLost,
            "scenes",
            controls.scenes().keySet()));
  }

  void press(RoutingContext context) {
    switch (context.pathParam("action")) {
      case "fall" -> move(controls::fall);
      case "stumble" -> move(controls::stumble);
      case "sensor-lost" -> loseSensor(true);
      case "sensor-back" -> loseSensor(false);
      default -> play(context.pathParam("action"));
    }
    state(context);
  }

  private void play(String name) {
    Runnable scene = controls.scenes().get(name);
    if (scene == null) {
      throw new HttpError(
          404, "no such action; use fall, stumble, sensor-lost, sensor-back or one of the scenes");
    }
    scene.run();
  }

  private void move(Runnable movement) {
    if (!controls.synthetic()) {
      throw new HttpError(409, "a recording cannot be steered; run the demo without --recording");
    }
    movement.run();
  }

  private void loseSensor(boolean lost) {
    sensorLost = lost;
    controls.sensorLost(lost);
  }
}
