package org.fallgate.browser;

import static org.assertj.core.api.Assertions.assertThat;

import com.deque.html.axecore.results.Results;
import com.deque.html.axecore.selenium.AxeBuilder;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.awaitility.core.ConditionFactory;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.Needs;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.WindowType;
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

  private static final Duration DOUBLE_TAP = Duration.ofMillis(600);

  /**
   * Says whether no button is settling, once the page has been painted. If so, the page's redrawing
   * is put off until the next click or {@code letGo()}: a driver on a busy machine can take longer
   * between aiming and pressing than a person does, and news meanwhile could move the button.
   */
  private static final String AIM =
      """
      const done = arguments[0];
      requestAnimationFrame(() => {
        const still = document.getAnimations().every((it) => it.id !== 'settle');
        if (still) {
          const [target, held] = [EventTarget.prototype, []];
          const { dispatchEvent: dispatch } = target;
          target.dispatchEvent = function (event) {
            const send = () => dispatch.call(this, event);
            return event.type === 'change' ? held.push(send) > 0 : send();
          };
          window.letGo = () => {
            target.dispatchEvent = dispatch;
            held.splice(0).forEach((send) => send());
          };
          addEventListener('click', () => setTimeout(letGo), { capture: true, once: true });
        }
        done(still);
      });
      """;

  private final ChromeDriver driver;
  private Instant pressed = Instant.EPOCH;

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
        .pollInterval(Duration.ofMillis(100))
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

  /** Like {@link #sees}, but cheap on a long page, and hidden text counts too. */
  void holds(String selector, String text) {
    String script =
        "return document.querySelector(arguments[0]).textContent.includes(arguments[1])";
    patiently().until(() -> (Boolean) driver.executeScript(script, selector, text));
  }

  void seesNo(String selector, String text) {
    patiently()
        .untilAsserted(
            () -> assertThat(count(selector) == 0 ? "" : text(selector)).doesNotContain(text));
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
    once(() -> control(label).click());
  }

  /** Presses whatever has the focus, by keyboard. */
  void pressEnter() {
    once(() -> type(Keys.ENTER));
  }

  /** Two taps on the spot where this control is, whatever is there by the second. */
  void tapTwice(String label, Duration apart) {
    once(
        () ->
            new Actions(driver)
                .moveToElement(control(label))
                .click()
                .pause(apart)
                .click()
                .perform());
  }

  /** Waits for a still page and a control that the driver can reach, and presses just once. */
  private void once(Runnable press) {
    patiently()
        .until(
            () -> {
              settle();
              if (!(Boolean) driver.executeAsyncScript(AIM)) {
                return false;
              }
              try {
                press.run();
                pressed = Instant.now();
                return true;
              } finally {
                letGo();
              }
            });
  }

  private void letGo() {
    // On its own, so that a page that is being left cannot make the press be tried again.
    patiently().until(() -> (Boolean) evaluate("window.letGo?.(); return true"));
  }

  private WebElement control(String label) {
    String layer =
        count("#sheet[open]") > 0
            ? "//dialog[@id='sheet']//"
            : count("dialog[open]") > 0 ? "//dialog//" : "//";
    String control = "*[self::button or self::a or self::label][starts-with(., \"%s\")]";
    return driver.findElement(By.xpath(layer + control.formatted(label)));
  }

  /** Waits until the page no longer takes a press for a slip of the finger. */
  void settle() {
    String still = "return document.getAnimations().every((it) => it.id !== 'settle')";
    patiently()
        .pollInterval(Duration.ofMillis(50))
        .until(() -> Instant.now().isAfter(pressed.plus(DOUBLE_TAP)) && (Boolean) evaluate(still));
  }

  /** Picks from the list that has this label. */
  void choose(String label, String option) {
    String path = "//label[starts-with(., '%s')]//option[. = '%s']".formatted(label, option);
    patiently().untilAsserted(() -> driver.findElement(By.xpath(path)).click());
  }

  /** Presses Tab until the focus is on the control whose name starts so. */
  void tabTo(String name) {
    for (int presses = 0; presses < 60 && !focused().startsWith(name); presses++) {
      type(Keys.TAB);
    }
    assertThat(focused()).startsWith(name);
    settle();
  }

  void signIn(String url, String token) {
    open(url + (url.endsWith("/") ? "" : "/") + "healthz");
    evaluate("localStorage.clear(); sessionStorage.clear()");
    open(url);
    sees("main", "Sign in");
    type(token, Keys.ENTER);
    seesNo("main", "Stay signed in");
  }

  /** Goes to a view without loading the page again. */
  void go(String view) {
    evaluate("location.hash = '#/" + view + "'");
  }

  /** Runs the steps in a second tab, and comes back. */
  void inAnotherTab(Runnable steps) {
    String first = driver.getWindowHandle();
    driver.switchTo().newWindow(WindowType.TAB);
    try {
      steps.run();
    } finally {
      driver.close();
      driver.switchTo().window(first);
    }
  }

  void screen(int width, int height, String scheme) {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
    driver.executeCdpCommand(
        "Emulation.setEmulatedMedia",
        Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
    // The page learns of its new size with the next frame.
    driver.executeAsyncScript("requestAnimationFrame(arguments[0])");
  }

  void asOnPaper() {
    driver.executeCdpCommand("Emulation.setEmulatedMedia", Map.of("media", "print"));
  }

  byte[] screenshot() {
    return driver.getScreenshotAs(OutputType.BYTES);
  }

  /** What axe-core finds serious or critical. */
  List<String> barriers() {
    settle();
    Results results = new AxeBuilder().setLegacyMode(true).analyze(driver);
    assertThat(results.isErrored()).as(results.getErrorMessage()).isFalse();
    return results.getViolations().stream()
        .filter(rule -> List.of("serious", "critical").contains(rule.getImpact()))
        .map(rule -> rule.getId() + ": " + rule.getNodes().get(0).getHtml())
        .toList();
  }

  /** Counts the looping tunes from now on, since a test cannot listen. */
  void listen() {
    evaluate(
        """
        window.tunes = new Set();
        const source = AudioBufferSourceNode.prototype;
        const { start, stop } = source;
        source.start = function () { tunes.add(this); start.call(this); };
        source.stop = function () { tunes.delete(this); stop.call(this); };
        """);
  }

  void hears(long tunes) {
    String audible = "return [...tunes].filter((tune) => tune.context.state === 'running').length";
    patiently().untilAsserted(() -> assertThat(evaluate(audible)).isEqualTo(tunes));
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
