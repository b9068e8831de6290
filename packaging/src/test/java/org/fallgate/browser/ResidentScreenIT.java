package org.fallgate.browser;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.fallgate.gateway.Hub;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/**
 * The resident's screen, and who is signed in where. Each test has a relay on a port of its own, so
 * it starts with an empty cache and storage. {@code -Dpage.screenshots=FOLDER} saves each state.
 */
class ResidentScreenIT extends InCareHome {
  private static final String SCREENSHOTS = System.getProperty("page.screenshots", "");
  private static final String HELP = "Call for help";
  private static final String PREVIEW = "#/resident?resident=room-2";
  private static final String OTHER_FIELD = "other.document.getElementById('token')";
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

  private Relay relay;

  @Override
  int rooms() {
    return 3;
  }

  @BeforeEach
  void connect() throws IOException {
    relay = new Relay(home.gateway.url());
  }

  @AfterEach
  void disconnect() {
    relay.close();
  }

  @Test
  void aBrowserStartedDuringAnOutageHasTheButtonAndStillSendsAWaitingCall() {
    // Plain HTTP on a home's network allows no service worker.
    relay.change((path, body) -> path.endsWith("worker.js") ? "" : body);
    openScreen(2);
    relay.cut(path -> true);
    browser.press(HELP);
    browser.sees("main", "Your call has not got through");

    browser.close();
    browser = new Browser(folder);
    browser.open(relay.url());
    browser.sees("main", HELP, "Your call has not got through", "telephone");
    relay.cut(path -> false);
    browser.sees("main", "Calling for help");
    assertThat(home.hub.resident(1).at("/care/help").asBoolean()).isTrue();
  }

  @Test
  void whereAServiceWorkerIsAllowedAReloadDuringAnOutageKeepsTheButtonAndTheCall()
      throws IOException {
    openScreen(2);
    Hub.patiently().until(() -> is("navigator.serviceWorker.controller?.state === 'activated'"));
    relay.cut(path -> true);
    browser.reload();
    browser.sees("main", HELP, "This screen cannot call for help");
    look("lost");
    browser.press(HELP);
    browser.reload();
    browser.sees("main", HELP, "Your call has not got through");
    look("unsent");
    relay.cut(path -> false);
    browser.sees("main", "Calling for help");
  }

  @Test
  void aCarersTokenAlsoOpensAResidentsScreenWhileTheHubGivesNoAnswer() {
    browser.open(relay.url() + PREVIEW);
    enterToken(CareHome.CARER);
    browser.sees("main", "Room 2", HELP);
    relay.change((path, body) -> path.startsWith("/api") ? null : body);
    browser.open("about:blank");
    browser.open(relay.url() + PREVIEW);
    browser.sees("main", HELP);
  }

  @Test
  void theScreenLoadsNoScriptOfTheCarersViews() {
    openScreen(2);
    String loaded = "return performance.getEntriesByType('resource').map((it) => it.name).join()";
    assertThat(browser.evaluate(loaded).toString())
        .contains("resident.js")
        .doesNotContain("carer.js", "hub.js", "taps.js", "uplot.js");
  }

  @Test
  void aPageWhoseScriptFailedToLoadStartsByItself() {
    failOnce("/dom.js");
    browser.open(relay.url());
    browser.sees("main", "Sign in");
    failOnce("/router.js");
    enterToken(CareHome.CARER);
    browser.sees("#nav", "Ward");
  }

  @Test
  void aCachedPageAndAnOpenScreenBothMoveToAnUpgradedHubsVersion() {
    String version = "data-version=\"";
    relay.change((path, body) -> body.replace("<html " + version, "<html " + version + "a"));
    openScreen(2);
    relay.change((path, body) -> body.replace("<html " + version, "<html " + version + "bb"));
    Hub.patiently().ignoreExceptions().until(() -> runs("bb"));

    browser.open("about:blank");
    relay.change((path, body) -> body.replace("<html " + version, "<html " + version + "ccc"));
    browser.open(relay.url());
    Hub.patiently().ignoreExceptions().until(() -> runs("ccc"));
    browser.sees("main", "Room 2", HELP);
    assertThat(home.hub.get("/page/another/main.js").statusCode()).isEqualTo(404);
  }

  @Test
  void imOkTakesAFingerThatSlidesInsideItAndSaysThatItWorked() throws IOException {
    openScreen(3);
    browser.evaluate(LISTEN);
    String fall = home.fall(3);
    browser.sees("main", "Are you all right?");
    browser.settle();
    try (Finger finger = new Finger(folder)) {
      finger.slide(".fine", 200);
      assertThat(home.state(fall)).isEqualTo("open");
      finger.slide(".fine", 30);
    }
    browser.sees("main", "Thank you");
    assertThat(home.state(fall)).isEqualTo("resolved");
    assertThat(browser.evaluate("return said.join()").toString()).contains("Thank you");
    assertThat(misplaced("thanked")).isEmpty();
  }

  @Test
  void theScreenNeverSpeaksAnEmptyTextWhichWouldSilenceChromiumOnLinux() {
    openScreen(2);
    browser.evaluate(LISTEN);
    String fall = home.fall(2);
    browser.sees("main", "Calling for help");
    home.answer(fall, "resolve");
    browser.sees("main", "Room 2");
    assertThat((List<?>) browser.evaluate("return said.map((it) => it.trim().length)"))
        .isNotEmpty()
        .noneMatch(length -> length.equals(0L));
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
  void everyStepFitsASmallScreen() throws IOException {
    openScreen(3);
    look("calm");
    String fall = home.fall(3);
    browser.sees("main", "Are you all right?");
    look("asking");
    browser.press(HELP);
    browser.sees("main", "Nobody has answered");
    look("calling");
    home.answer(fall, "ack");
    browser.sees("main", "Night shift is coming");
    look("coming");
  }

  @Test
  void someoneWhoFallsAgainIsNotToldThatTheCarerOfAnEarlierVisitIsThere() {
    openScreen(3);
    home.answer(home.fall(3), "arrived");
    browser.sees("main", "Night shift is with you");
    home.fall(3);
    browser.sees("main", "Are you all right?");
    browser.press("I'm OK");
    browser.sees("main", "Thank you");
    assertThat(browser.text("main")).doesNotContain("with you");
  }

  @Test
  void whenNobodyCanBeReachedTheScreenSaysSoAndAdvisesTheTelephone() throws IOException {
    openScreen(2);
    home.family.answer(500);
    browser.press(HELP);
    browser.sees("main", "Nobody can be reached", "telephone");
    look("unreachable");
  }

  @Test
  void theWordsAreTheHubsOwn() {
    openScreen(2);
    relay.change((path, body) -> body.replaceAll("\"headline\":\"[^\"]*", "\"headline\":\"Tea"));
    browser.sees("h1", "Tea");
  }

  @Test
  void signingOutOfAResidentsScreenTakesATypedWord() throws IOException {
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

  @Test
  void signingOutReachesThePreviewAndBackDoesNotBringTheAdminBack() {
    browser.open(relay.url() + "#/installer?resident=room-2");
    enterToken(Hub.ADMIN);
    browser.press("Preview the resident");
    browser.sees("main", "Room 2", HELP);
    signOutInAnotherTab();
    browser.sees("main", "Sign in");
    browser.evaluate("history.back()");
    Hub.patiently().until(() -> browser.address().contains("installer"));
    browser.sees("main", "Sign in");
  }

  @Test
  void aTabThatWasElsewhereDuringTheSignOutComesBackSignedOut() {
    browser.open(relay.url());
    enterToken(Hub.ADMIN, false);
    browser.open(relay.url() + "healthz");
    browser.inAnotherTab(
        () -> {
          browser.open(relay.url());
          enterToken(Hub.ADMIN);
          browser.press("Sign out");
          browser.sees("main", "Sign in");
        });
    browser.evaluate("history.back()");
    browser.sees("main", "Sign in");
  }

  @Test
  void aCarerAndTheAdminInTwoTabsKeepTheirRolesAndNeitherInheritsTheOthers() {
    openTwoTabs();
    enterToken(CareHome.CARER);
    browser.sees("footer", "Night shift");
    signInTheOtherTab(Hub.ADMIN);

    browser.reload();
    browser.sees("footer", "Night shift");
    browser.press("Sign out");
    browser.sees("main", "Sign in");
    browser.inAnotherTab(
        () -> {
          browser.open(relay.url() + "#/installer");
          browser.sees("main", "Live signals");
        });
  }

  @Test
  void aCarerWhoSignsInAndOutOnTheResidentsTabletLeavesTheirScreenSignedIn() {
    openTwoTabs();
    signInTheOtherTab(CareHome.sensorToken(2));
    enterToken(CareHome.CARER);
    browser.press("Sign out");
    browser.sees("main", "Sign in");
    browser.inAnotherTab(
        () -> {
          browser.open(relay.url());
          browser.sees("main", "Room 2", HELP);
        });
  }

  private void openScreen(int room) {
    browser.open(relay.url());
    enterToken(CareHome.sensorToken(room));
    browser.sees("main", "Room " + room, HELP);
  }

  private void enterToken(String token) {
    enterToken(token, true);
  }

  private void enterToken(String token, boolean stay) {
    browser.sees("main", "Sign in");
    browser.evaluate("document.querySelector('.tick input').checked = " + stay);
    browser.type(token, Keys.ENTER);
    browser.seesNo("main", "Stay signed in");
  }

  /** Both ask for a token. */
  private void openTwoTabs() {
    browser.open(relay.url());
    browser.sees("main", "Sign in");
    browser.evaluate("window.other = open(location.href)");
    Hub.patiently().until(() -> is(OTHER_FIELD + " !== null"));
  }

  /** It is then closed. */
  private void signInTheOtherTab(String token) {
    browser.evaluate(
        "%1$s.value = '%2$s'; %1$s.form.requestSubmit()".formatted(OTHER_FIELD, token));
    Hub.patiently().until(() -> is(OTHER_FIELD + " === null"));
    browser.evaluate("other.close()");
  }

  private void signOutInAnotherTab() {
    browser.inAnotherTab(
        () -> {
          browser.open(relay.url());
          browser.press("Sign out");
          browser.sees("main", "Sign in");
        });
  }

  /** Until the page is loaded again, since the browser itself may repeat a request. */
  private void failOnce(String file) {
    AtomicInteger failures = new AtomicInteger();
    relay.cut(
        path -> {
          if (path.equals("/") && failures.get() > 0) {
            relay.cut(any -> false);
          }
          return path.endsWith(file) && failures.incrementAndGet() > 0;
        });
  }

  private boolean is(String condition) {
    return (Boolean) browser.evaluate("return " + condition);
  }

  private boolean runs(String prefix) {
    return is("document.documentElement.dataset.version.startsWith('" + prefix + "')");
  }

  private void look(String state) throws IOException {
    assertThat(misplaced(state)).isEmpty();
    assertThat(browser.barriers()).as(state).isEmpty();
  }

  private List<String> misplaced(String state) throws IOException {
    List<String> found = new ArrayList<>();
    for (int[] size : SIZES) {
      String name = "resident-%s-%dx%d".formatted(state, size[0], size[1]);
      browser.screen(size[0], size[1], "light");
      browser.evaluate("dispatchEvent(new Event('resize'))");
      ((List<?>) browser.evaluate(MISPLACED)).forEach(text -> found.add(name + ": " + text));
      if (!SCREENSHOTS.isEmpty()) {
        Files.write(Path.of(SCREENSHOTS, name + ".png"), browser.screenshot());
      }
    }
    return found;
  }
}
