package org.fallgate.simulator.page;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.awaitility.core.ConditionFactory;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.Needs;
import org.openqa.selenium.By;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** The machine's own Chromium, headless, used as a person would: by the words on the screen. */
final class Browser implements AutoCloseable {
  /** Selenium warns that it has no DevTools bindings for this Chromium, and none are used. */
  private static final Logger SELENIUM_LOG = Logger.getLogger("org.openqa.selenium");

  private final ChromeDriver driver;

  /** The profile and the downloads go into {@code folder}. */
  Browser(Path folder) {
    SELENIUM_LOG.setLevel(Level.SEVERE);
    ChromeOptions options = new ChromeOptions().setBinary(Needs.program("chromium").toFile());
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--window-size=1280,900",
        "--user-data-dir=" + folder.resolve("profile"));
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setExperimentalOption("prefs", Map.of("download.default_directory", folder.toString()));
    options.setCapability(ChromeOptions.LOGGING_PREFS, Map.of(LogType.BROWSER, "SEVERE"));
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(Needs.program("chromedriver").toFile())
                .build(),
            options);
  }

  private static ConditionFactory patiently() {
    return Hub.patiently()
        .pollInterval(java.time.Duration.ofMillis(200))
        .ignoreExceptionsInstanceOf(WebDriverException.class);
  }

  void open(String url) {
    driver.get(url);
  }

  void reload() {
    driver.navigate().refresh();
  }

  String address() {
    return driver.getCurrentUrl();
  }

  String title() {
    return driver.getTitle();
  }

  /** What is visible of the first element that matches. */
  String text(String selector) {
    return driver.findElement(By.cssSelector(selector)).getText();
  }

  int count(String selector) {
    return driver.findElements(By.cssSelector(selector)).size();
  }

  void sees(String selector, String... texts) {
    patiently().untilAsserted(() -> assertThat(text(selector)).contains(texts));
  }

  void seesNo(String selector, String text) {
    patiently().untilAsserted(() -> assertThat(text(selector)).doesNotContain(text));
  }

  /** What a screen reader says of the first element that matches, once it says anything. */
  String spoken(String selector) {
    return patiently()
        .until(
            () -> driver.findElement(By.cssSelector(selector)).getAccessibleName(),
            name -> !name.isEmpty());
  }

  /** Clicks the first button or link that starts with these words, once it can be reached. */
  void press(String label) {
    String control = "*[self::button or self::a][starts-with(., \"%s\")]".formatted(label);
    patiently()
        .untilAsserted(
            () ->
                driver
                    .findElement(
                        By.xpath((count("dialog[open]") > 0 ? "//dialog//" : "//") + control))
                    .click());
  }

  /** Types into whatever has the focus. */
  void type(CharSequence... keys) {
    new Actions(driver).sendKeys(keys).perform();
  }

  String focused() {
    return driver.switchTo().activeElement().getAccessibleName();
  }

  Object evaluate(String script) {
    return driver.executeScript(script);
  }

  /** Script errors and breaches of the security policy since the last call. */
  List<String> errors() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        .filter(message -> !message.contains("Failed to load resource"))
        .toList();
  }

  @Override
  public void close() {
    driver.quit();
  }
}
