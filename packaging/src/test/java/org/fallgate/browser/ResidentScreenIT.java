package org.fallgate.browser;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.fallgate.gateway.Hub;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/**
 * The resident's screen. Each test has a proxy on a port of its own, so it starts with an empty
 * cache and storage.
 */
class ResidentScreenIT extends InCareHome {

  private static final String HELP = "Call for help";
  private static final String PREVIEW = "#/resident?resident=room-2";

  private static final String LISTEN =
      "window.said = []; speechSynthesis.speak = (it) => said.push(it.text)";
  private static final int[][] SIZES = {{320, 568}, {568, 320}, {1280, 800}};

  /** Words and buttons that leave the screen, cover one another, or are cut off. */
  private static final String MISPLACED =
      """
      const parts = [...document.querySelectorAll('main :is(h1, p, small, button, input)')];
      const clash = (a, b) => a.left < b.right - 1 && b.left < a.right - 1
          && a.top < b.bottom - 1 && b.top < a.bottom - 1;
      const box = (part) => part.getBoundingClientRect();
      return parts
          .filter((it) => box(it).top < 0 || box(it).bottom > innerHeight
              || it.scrollWidth > it.clientWidth + 1
              || parts.some((other) => other !== it && clash(box(it), box(other))))
          .map((it) => it.textContent);
      """;

  private FaultyProxy proxy;

  @BeforeEach
  void connect() throws IOException {
    proxy = new FaultyProxy(home.gateway.url());
  }

  @AfterEach
  void disconnect() {
    proxy.close();
  }

  @Test
  void aBrowserStartedDuringAnOutageHasTheButtonAndStillSendsAWaitingCall() {
    // Plain HTTP on a home's network allows no service worker.
    proxy.change((path, body) -> path.endsWith("worker.js") ? "" : body);
    openScreen(2);
    proxy.cut(path -> true);
    browser.press(HELP);
    browser.skip(Duration.ofSeconds(6));
    browser.sees("main", "Your call has not got through");

    browser.close();
    browser = new Browser(folder);
    browser.open(proxy.url());
    browser.sees("main", HELP, "Your call has not got through", "telephone");
    proxy.cut(path -> false);
    browser.sees("main", "Calling for help");
    assertThat(home.hub.resident(1).at("/care/help").asBoolean()).isTrue();
  }

  @Test
  void whereAServiceWorkerIsAllowedAReloadDuringAnOutageKeepsTheButtonAndTheCall() {
    openScreen(2);
    Hub.patiently()
        .until(() -> browser.is("navigator.serviceWorker.controller?.state === 'activated'"));
    proxy.cut(path -> true);
    browser.reload();
    browser.sees("main", HELP, "This screen cannot call for help");
    look("lost");
    browser.press(HELP);
    browser.reload();
    browser.sees("main", HELP, "Your call has not got through");
    look("unsent");
    proxy.cut(path -> false);
    browser.sees("main", "Calling for help");
  }

  @Test
  void aCarersTokenAlsoOpensAResidentsScreenWhileTheHubGivesNoAnswer() {
    browser.open(proxy.url() + PREVIEW);
    browser.enterToken(CareHome.CARER);
    browser.sees("main", "Room 2", HELP);
    proxy.change((path, body) -> path.startsWith("/api") ? null : body);
    browser.open("about:blank");
    browser.open(proxy.url() + PREVIEW);
    browser.sees("main", HELP);
  }

  @Test
  void theScreenLoadsNoScriptOfTheCarersViews() {
    openScreen(2);
    String loaded = "return performance.getEntriesByType('resource').map((it) => it.name).join()";
    assertThat(browser.evaluate(loaded).toString())
        .contains("resident.js")
        .doesNotContainPattern("/(?!start/|common/|resident/)\\w+/(?!worker)[\\w-]+\\.js");
  }

  @Test
  void aPageWhoseScriptFailedToLoadStartsByItself() {
    failOnce("/dom.js");
    browser.open(proxy.url());
    browser.sees("main", "Sign in");
    failOnce("/router.js");
    browser.enterToken(CareHome.CARER);
    browser.sees("#nav", "Ward");
  }

  @Test
  void aCachedPageAndAnOpenScreenBothMoveToAnUpgradedHubsVersion() {
    String version = "data-version=\"";
    proxy.change((path, body) -> body.replace("<html " + version, "<html " + version + "a"));
    openScreen(2);
    proxy.change((path, body) -> body.replace("<html " + version, "<html " + version + "bb"));
    browser.evaluate("performance.now = () => Infinity");
    Hub.patiently().ignoreExceptions().until(() -> runs("bb"));

    browser.open("about:blank");
    proxy.change((path, body) -> body.replace("<html " + version, "<html " + version + "ccc"));
    browser.open(proxy.url());
    Hub.patiently().ignoreExceptions().until(() -> runs("ccc"));
    browser.sees("main", "Room 2", HELP);
  }

  @Test
  void imOkTakesAFingerThatSlidesInsideItAndSaysThatItWorked() {
    openScreen(3);
    browser.evaluate(LISTEN);
    String fall = home.fall(3);
    browser.sees("main", "Are you all right?");

    browser.slide(".fine", 200);
    assertThat(home.state(fall)).isEqualTo("open");
    browser.slide(".fine", 30);
    browser.sees("main", "Thank you");
    assertThat(home.state(fall)).isEqualTo("resolved");
    assertThat(browser.evaluate("return said.join()").toString()).contains("Thank you");
    assertThat(misplaced("thanked")).isEmpty();
  }

  @Test
  void imOkIgnoresAPressThatWasUnderWayWhenItAppeared() {
    openScreen(3);
    browser.evaluate(
        """
        window.posts = [];
        const real = fetch;
        window.fetch = (url, init) => (init.method === 'POST' && posts.push(url), real(url, init));
        new MutationObserver(() => document.querySelector('.fine')?.click())
            .observe(document.querySelector('main'), {childList: true, subtree: true});
        """);
    home.fall(3);
    browser.sees("main", "I'm OK");
    assertThat(browser.evaluate("return posts")).isEqualTo(List.of());
  }

  @Test
  void everyStepIsSpokenFitsASmallScreenAndIsInTheHubsOwnWords() {
    home.fall(1);
    openScreen(3);
    browser.go("ward?resident=room-1");
    browser.evaluate(LISTEN);
    look("calm");

    String fall = home.fall(3);
    browser.sees("main", "Are you all right?", "Calling for help in");
    look("asking");
    browser.tabTo(HELP);
    browser.pressEnter();
    browser.sees("main", "Nobody has answered");
    look("calling");
    home.answer(fall, "ack");
    browser.sees("main", "Night shift is coming");
    look("coming");
    home.answer(fall, "resolve");
    browser.sees("main", "Room 3");

    assertThat(browser.evaluate("return said.join()").toString())
        .contains("Are you all right?", "Night shift is coming");
    assertThat(browser.is("said.every((text) => text.trim())"))
        .as("an empty text would silence Chromium on Linux")
        .isTrue();
    assertThat(browser.evaluate("return document.body.textContent").toString())
        .doesNotContain("Room 1", CareHome.NOTES);

    proxy.change((path, body) -> body.replaceAll("\"headline\":\"[^\"]*", "\"headline\":\"Tea"));
    browser.sees("h1", "Tea");
  }

  @Test
  void someoneWhoFallsAgainIsNotToldThatTheCarerOfAnEarlierVisitIsThere() {
    openScreen(3);
    home.answer(home.fall(3), "arrived");
    browser.sees("main", "Night shift is with you");
    home.fall(3);
    browser.sees("main", "Are you all right?");
    browser.tabTo("I'm OK");
    browser.pressEnter();
    browser.sees("main", "Thank you");
    assertThat(browser.text("main")).doesNotContain("with you");
  }

  @Test
  void whenNobodyCanBeReachedTheScreenSaysSoAndAdvisesTheTelephone() {
    openScreen(2);
    home.family.answer(500);
    browser.press(HELP);
    browser.sees("main", "Nobody can be reached", "telephone");
    look("unreachable");
  }

  @Test
  void signingOutOfAResidentsScreenTakesATypedWord() {
    openScreen(2);
    browser.press("Sign out");
    browser.sees("main", "To sign out", HELP);
    look("sign-out");
    browser.press("To sign out");
    browser.type("x", Keys.ENTER);
    browser.sees("main", HELP);
    browser.type(Keys.BACK_SPACE, "out", Keys.ENTER);
    browser.sees("main", "Sign in");
    assertThat(browser.evaluate("return localStorage.length + sessionStorage.length"))
        .isEqualTo(0L);
  }

  private void openScreen(int room) {
    browser.open(proxy.url());
    browser.enterToken(CareHome.sensorToken(room));
    browser.sees("main", "Room " + room, HELP);
  }

  /** Until the page is loaded again, since the browser itself may repeat a request. */
  private void failOnce(String file) {
    AtomicInteger failures = new AtomicInteger();
    proxy.cut(
        path -> {
          if (path.equals("/") && failures.get() > 0) {
            proxy.cut(any -> false);
          }
          return path.endsWith(file) && failures.incrementAndGet() > 0;
        });
  }

  private boolean runs(String prefix) {
    return browser.is("document.documentElement.dataset.version.startsWith('" + prefix + "')");
  }

  private void look(String state) {
    assertThat(misplaced(state)).isEmpty();
    assertThat(browser.barriers()).as(state).isEmpty();
    browser.screen(320, 568, "dark");
    assertThat(browser.barriers()).as(state + ", dark").isEmpty();
  }

  private List<String> misplaced(String state) {
    List<String> found = new ArrayList<>();
    for (int[] size : SIZES) {
      String name = "resident-%s-%dx%d".formatted(state, size[0], size[1]);
      browser.screen(size[0], size[1], "light");
      browser.evaluate("dispatchEvent(new Event('resize'))");
      ((List<?>) browser.evaluate(MISPLACED)).forEach(text -> found.add(name + ": " + text));
      browser.picture(name);
    }
    return found;
  }
}
