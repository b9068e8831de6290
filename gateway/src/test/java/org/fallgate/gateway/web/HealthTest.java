package org.fallgate.gateway.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Vertx;
import io.vertx.ext.web.Router;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.fallgate.gateway.EventLoop;
import org.fallgate.gateway.Hub;
import org.junit.jupiter.api.Test;

class HealthTest {
  @Test
  void theHealthCheckFailsWhileAPartHasStalled() {
    List<String> stalls = new CopyOnWriteArrayList<>();
    Vertx vertx = EventLoop.create();
    try {
      Router router = Router.router(vertx);
      router.get("/").handler(new StatusRoutes(null, null, null, null, () -> stalls, null)::health);
      int port =
          vertx
              .createHttpServer()
              .requestHandler(router)
              .listen(0, "127.0.0.1")
              .await()
              .actualPort();
      assertThat(new Hub(port, "").get("/").statusCode()).isEqualTo(200);
      stalls.add("detection");
      assertThat(new Hub(port, "").get("/").statusCode()).isEqualTo(503);
    } finally {
      vertx.close().await();
    }
  }
}
