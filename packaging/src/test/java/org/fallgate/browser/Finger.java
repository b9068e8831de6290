package org.fallgate.browser;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.fallgate.gateway.Needs;
import org.openqa.selenium.By;
import org.openqa.selenium.Rectangle;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** Touches the screen of a running {@link Browser}, whose own presses are those of a mouse. */
final class Finger implements AutoCloseable {
  private final ChromeDriver driver;

  /** The folder is the one that the browser was given. */
  Finger(Path folder) throws IOException {
    String port = Files.readAllLines(folder.resolve("profile/DevToolsActivePort")).get(0);
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(Needs.program("chromedriver").toFile())
                .build(),
            new ChromeOptions()
                .setBinary(Needs.program("chromium").toFile())
                .setExperimentalOption("debuggerAddress", "127.0.0.1:" + port));
  }

  /** Lands in the middle of the element, slides up, and lifts. */
  void slide(String selector, int upPx) {
    Rectangle box = driver.findElement(By.cssSelector(selector)).getRect();
    int x = box.x + box.width / 2;
    int y = box.y + box.height / 2;
    touch("touchStart", List.of(Map.of("x", x, "y", y)));
    touch("touchMove", List.of(Map.of("x", x, "y", y - upPx)));
    touch("touchEnd", List.of());
  }

  private void touch(String type, List<Map<String, Integer>> points) {
    driver.executeCdpCommand(
        "Input.dispatchTouchEvent", Map.of("type", type, "touchPoints", points));
  }

  /** The browser stays open. */
  @Override
  public void close() {
    driver.quit();
  }
}
