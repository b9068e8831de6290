package org.fallgate.browser;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.FutureTask;
import org.fallgate.gateway.Hub;
import org.fallgate.simulator.wearable.demo.Demo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The demo, whose falls come from motion and through the rules. */
class DemoIT {
  private static final String ALL_FINE = "Everyone is all right";
  private static final String ALARM = "#alarm";
  private static final String CARD = ".card";

  /** How many pixels of the first chart are in the blue of its line. */
  private static final String PLOTTED_PIXELS =
      """
      const canvas = document.querySelector('.chart canvas');
      const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      return data.filter((red, i) => i % 4 === 0 && data[i + 2] - red > 100).length;
      """;

  @TempDir private Path folder;

  @Test
  void theDemoOpensReadyToUseAndItsButtonsWork() throws Exception {
    try (Browser browser = new Browser(folder);
        Demo demo = Demo.start(new Demo.Options(0, false, null, Double.POSITIVE_INFINITY))) {
      browser.open(demo.url());
      browser.sees("body", "The motion is synthetic", "No data yet", "Sound is off");
      browser.press("Turn sound on");
      browser.seesNo("body", "Sound is off");

      // Before the first sample, so that the demo's own fall never comes.
      browser.press("Stumble");
      browser.press("Lose the sensor");
      browser.press("Bring the sensor back");
      browser.sees("#demo", "Lose the sensor");
      FutureTask<?> playing = new FutureTask<>(() -> demo.play(seen -> {}));
      new Thread(playing).start();
      browser.sees("main", ALL_FINE);
      browser.press("Lose the sensor");
      browser.sees(CARD, "No signal", "A fall would not be noticed");
      assertThat(browser.text("main")).doesNotContain(ALL_FINE);
      browser.press("Bring the sensor back");
      browser.sees(CARD, "Room 1", "All right");

      browser.press("Stumble");
      browser.sees("main", "Near-fall: Room 1");
      browser.press("Fall");
      browser.sees(ALARM, "Room 1 (synthetic)");
      browser.press("I'm here");
      browser.seesNo(ALARM, "Room 1");
      browser.press("Fall: Room 1");
      browser.sees("main", "Someone is there", "Told pretend-family");
      showsAndSavesTheMotion(browser);

      browser.press("Answer, then nobody comes");
      browser.press("Now");
      browser.sees(".card[data-key=room-3]", "Help is coming", "due by");
      browser.press("Call for help");
      browser.sees(ALARM, "Room 2 (synthetic)", "Has called for help");
      demo.stop();
      playing.get();
      assertThat(browser.errors()).isEmpty();
    }
  }

  private void showsAndSavesTheMotion(Browser browser) throws IOException {
    browser.sees("main", "Latency", "model");
    assertThat(browser.spoken(".chart")).contains("Warning at", "Impact at 0 s", "Confirmed at");
    Hub.patiently().until(() -> (Long) browser.evaluate(PLOTTED_PIXELS) > 500);

    browser.press("Download motion");
    Path saved = folder.resolve(browser.address().replaceFirst(".*/", "fall-") + ".csv");
    Hub.patiently().until(() -> Files.exists(saved) && Files.size(saved) > 0);
    assertThat(Files.readString(saved)).startsWith("t,ax,ay,az,gx,gy,gz\n");
  }
}
