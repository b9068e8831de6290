package org.fallgate.browser;

import java.io.IOException;
import java.nio.file.Path;
import org.fallgate.gateway.Gateway;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.Receiver;
import org.fallgate.gateway.config.Config;
import org.fallgate.simulator.synthetic.Scenario;
import org.fallgate.simulator.synthetic.Step;
import org.fallgate.simulator.wearable.GatewayClient;
import org.fallgate.simulator.wearable.Link;
import org.fallgate.simulator.wearable.Motion;
import org.fallgate.simulator.wearable.Playback;
import org.fallgate.simulator.wearable.Wearable;

/** An ordinary gateway with tokens, one webhook, and a resident who walks until told to fall. */
final class Home implements AutoCloseable {
  static final String NAME = "<img src=x onerror=alert(1)>";
  static final String CARER = "carer-token-for-tests";

  final Receiver family = new Receiver();
  final Gateway gateway;
  private final Scenario scenario = Scenario.endless(Step.parse("walk"), Scenario.USUAL_RATE_HZ, 1);
  private final Wearable wearable;

  Home(Path folder, int port) throws IOException, InterruptedException {
    String yaml =
        """
        http: {port: %s, admin_token: %s, carer_tokens: [%s]}
        residents: [{id: room-1, name: "%s", sensor: {type: network}}]
        """
            .formatted(port, Hub.ADMIN, CARER, NAME);
    gateway = Gateway.start(Config.parse(yaml + family.channel(), folder));
    Link link = new GatewayClient(gateway.url(), Hub.ADMIN).webSocketLink("room-1");
    link.connect();
    Playback endless = Playback.realTime(Double.POSITIVE_INFINITY);
    wearable = new Wearable("room-1", Motion.of(scenario), link, endless, 1);
    wearable.start(System.nanoTime());
  }

  void fall() {
    scenario.interrupt(Step.parse("walk:2,fall:600"));
  }

  void switchTheSensorOff() {
    wearable.close();
  }

  /** May be called again. */
  void stop() {
    wearable.close();
    gateway.close();
  }

  @Override
  public void close() {
    stop();
    family.close();
  }
}
