package org.fallgate.browser;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.awaitility.core.ConditionFactory;
import org.fallgate.gateway.Hub;
import org.fallgate.gateway.Needs;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.Rectangle;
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

  private static final String SCREENSHOTS = System.getProperty("page.screenshots", "");

  /** Moves the page's clock on, and ends the moment in which a new button takes no press. */
  private static final String SKIP =
      """
      const settling = () => document.getAnimations().filter((it) => it.id === 'settle');
      const skip = (ms) => {
        const now = Date.now;
        Date.now = () => now() + ms;
        settling().forEach((it) => it.finish());
      };
      """;

  /**
   * Skips the 800 ms that a person takes to aim, if the page would take a sooner press for a slip.
   * Then puts off the page's redrawing until the next click or {@code letGo()}: a driver on a busy
   * machine can take longer between aiming and pressing than a person does, and news meanwhile
   * could move the button.
   */
  private static final String AIM =
      SKIP
          + """
          const done = arguments[0];
          requestAnimationFrame(() => {
            if (settling().length > 0 || Date.now() - window.clickedAt < 800) {
              skip(800);
            }
            const [target, held] = [EventTarget.prototype, []];
            const { dispatchEvent: dispatch } = target;
            target.dispatchEvent = function (event) {
              const send = () => dispatch.call(this, event);
              return event.type === 'change' ? held.push(send) > 0 : send();
            };
            window.letGo = () => {
              target.dispatchEvent = dispatch;
              window.clickedAt = Date.now();
              held.splice(0).forEach((send) => send());
            };
            addEventListener('click', () => setTimeout(letGo), { capture: true, once: true });
            done();
          });
          """;

  private static final String AXE =
      SKIP
          + """
          const done = arguments[0];
          settling().forEach((it) => it.finish());
          axe.run({ resultTypes: ['violations'] })
            .then(({ violations }) => violations
              .filter(({ impact }) => ['serious', 'critical'].includes(impact))
              .map(({ id, nodes }) => `${id}: ${nodes[0].html}`), (error) => [String(error)])
            .then(done);
          """;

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
    driver.manage().timeouts().scriptTimeout(Duration.ofSeconds(90));
  }

  private static ConditionFactory patiently() {
    return Hub.patiently()
        .pollInterval(Duration.ofMillis(60))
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
    once(() -> control(label), WebElement::click);
  }

  /** Presses whatever has the focus, by keyboard. */
  void pressEnter() {
    once(() -> driver.switchTo().activeElement(), focused -> type(Keys.ENTER));
  }

  /** Two taps on the spot where this control is, whatever is there by the second. */
  void tapTwice(String label, Duration apart) {
    once(
        () -> control(label),
        control ->
            new Actions(driver).moveToElement(control).click().pause(apart).click().perform());
  }

  /** A finger lands in the middle of the element, slides up, and lifts. */
  void slide(String selector, int upPx) {
    once(
        () -> driver.findElement(By.cssSelector(selector)),
        element -> {
          Rectangle box = element.getRect();
          int x = box.x + box.width / 2;
          int y = box.y + box.height / 2;
          touch("touchStart", List.of(Map.of("x", x, "y", y)));
          touch("touchMove", List.of(Map.of("x", x, "y", y - upPx)));
          touch("touchEnd", List.of());
        });
  }

  private void touch(String type, List<Map<String, Integer>> points) {
    driver.executeCdpCommand(
        "Input.dispatchTouchEvent", Map.of("type", type, "touchPoints", points));
  }

  /** Waits for a control that the driver can reach, and presses just once. */
  private void once(Supplier<WebElement> find, Consumer<WebElement> press) {
    patiently()
        .until(
            () -> {
              WebElement control = find.get();
              driver.executeAsyncScript(AIM);
              try {
                press.accept(control);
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
  }

  void signIn(String url, String token) {
    open(url + (url.endsWith("/") ? "" : "/") + "healthz");
    evaluate("localStorage.clear(); sessionStorage.clear()");
    open(url);
    enterToken(token);
  }

  void enterToken(String token) {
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

  void offline(boolean off) {
    driver.executeCdpCommand("Network.enable", Map.of());
    driver.executeCdpCommand(
        "Network.emulateNetworkConditions",
        Map.of("offline", off, "latency", 0, "downloadThroughput", -1, "uploadThroughput", -1));
  }

  void asOnPaper() {
    driver.executeCdpCommand("Emulation.setEmulatedMedia", Map.of("media", "print"));
  }

  /** Saves a picture in the folder that {@code -Dpage.screenshots} names, if it does. */
  void picture(String name) {
    if (!SCREENSHOTS.isEmpty()) {
      evaluate(SKIP + "settling().forEach((it) => it.finish())");
      try {
        Files.write(Path.of(SCREENSHOTS, name + ".png"), driver.getScreenshotAs(OutputType.BYTES));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  /** What axe-core finds serious or critical. */
  List<String> barriers() {
    if (!is("'axe' in window")) {
      try (InputStream axe = Browser.class.getResourceAsStream("/axe.min.js")) {
        evaluate(new String(axe.readAllBytes(), StandardCharsets.UTF_8));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return ((List<?>) driver.executeAsyncScript(AXE)).stream().map(String::valueOf).toList();
  }

  /** To the page, this much time has passed. To the hub, none has. */
  void skip(Duration time) {
    evaluate(SKIP + "skip(%d)".formatted(time.toMillis()));
  }

  /** Only presses and skips then move the page's clock, so a slow machine changes nothing. */
  void stopTheClock() {
    evaluate(
        """
        const [steady, wall] = [performance.now(), Date.now()];
        performance.now = () => steady;
        Date.now = () => wall;
        """);
  }

  /** The page's requests fail from now on. A stream that is open stays so. */
  void cutOff() {
    evaluate("window.fetch = () => Promise.reject()");
  }

  /** How many of these can be seen and touched without scrolling, from top edge to bottom edge. */
  long inSight(String selector) {
    String script =
        """
        return [...document.querySelectorAll(arguments[0])].filter((it) => {
          const { left, right, top, bottom } = it.getBoundingClientRect();
          return [top + 2, bottom - 2]
            .every((y) => it.contains(document.elementFromPoint((left + right) / 2, y)));
        }).length
        """;
    return (Long) driver.executeScript(script, selector);
  }

  boolean is(String condition) {
    return (Boolean) evaluate("return " + condition);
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
