package org.fallgate.browser;

import static org.assertj.core.api.Assertions.assertThat;

import org.fallgate.gateway.Hub;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** Who is signed in where, and what each may see. */
class SignInIT extends InCareHome {

  private static final String OTHER_FIELD = "other.document.getElementById('token')";

  private String url() {
    return home.gateway.url() + "/";
  }

  @BeforeEach
  void signEveryoneOut() {
    browser.open(url() + "healthz");
    browser.evaluate("localStorage.clear(); sessionStorage.clear()");
  }

  @Test
  void aWrongTokenIsToldAndARightOneIsInNoAddressAndGoneAfterSigningOut() {
    browser.open(url());
    browser.sees("main", "Sign in");
    browser.type("not-the-token-at-all", Keys.ENTER);
    browser.sees("main", "The hub does not know that token");
    browser.enterToken(Hub.ADMIN);
    browser.sees("main", "Latest");

    String addresses = "return performance.getEntries().map((entry) => entry.name).join()";
    assertThat(browser.address() + browser.evaluate(addresses))
        .contains("api/v1/status")
        .doesNotContain(Hub.ADMIN);

    browser.press("Sign out");
    browser.sees("main", "Sign in");
    assertThat(browser.evaluate("return localStorage.length + sessionStorage.length"))
        .isEqualTo(0L);
  }

  @Test
  void aLimitedCarerSeesAndAnswersOnlyTheirOwnResident() throws Exception {
    home.edit(CareHome.CARER, CareHome.CARER + ", residents: [room-2]");
    home.fall(1);
    String id = home.fall(2);
    signIn(CareHome.CARER);
    browser.press("I'm coming");
    browser.sees(".card", "Room 2", "Help is coming");
    browser.sees("main", "Latest", "Fall: Room 2");
    String[][] views = {
      {"now", "Latest"},
      {"ward", "Help is coming"},
      {"history", "Fall: Room 2"},
      {"report", "Time of day"},
      {"incident/" + id, "Who was told"}
    };
    for (String[] view : views) {
      browser.go(view[0]);
      browser.sees("main", view[1]);
      assertThat(browser.text("body")).doesNotContain("Room 1", "Room 3", "no longer accepts");
      assertThat(browser.count(".problem")).as(view[0]).isZero();
    }
  }

  @Test
  void installerClosesWhileItsTokenIsOnlyACarers() throws Exception {
    signIn(Hub.ADMIN);
    browser.go("installer");
    browser.sees("main", "No rule error");

    home.edit(
        yaml ->
            yaml.replace(Hub.ADMIN, "another-admin-token-for-tests")
                .replace(CareHome.CARER, Hub.ADMIN));
    browser.sees("#footer", "Signed in as Night shift");
    browser.sees("main", "needs the admin token");
    assertThat(browser.text("main")).doesNotContain("Send a test", "Parameters");
    home.edit("", "");
    browser.sees("main", "No rule error");
  }

  @Test
  void signingOutReachesThePreviewAndBackDoesNotBringTheAdminBack() {
    browser.open(url() + "#/installer?resident=room-2");
    browser.enterToken(Hub.ADMIN);
    browser.press("Preview the resident");
    browser.sees("main", "Room 2", "Call for help");
    signOutInAnotherTab();
    browser.sees("main", "Sign in");
    browser.evaluate("history.back()");
    Hub.patiently().until(() -> browser.address().contains("installer"));
    browser.sees("main", "Sign in");
  }

  @Test
  void aTabThatWasElsewhereDuringTheSignOutComesBackSignedOut() {
    browser.open(url());
    browser.sees("main", "Sign in");
    browser.evaluate("document.querySelector('.tick input').checked = false");
    browser.enterToken(Hub.ADMIN);
    browser.open(url() + "healthz");
    browser.inAnotherTab(
        () -> {
          browser.open(url());
          browser.enterToken(Hub.ADMIN);
          browser.press("Sign out");
          browser.sees("main", "Sign in");
        });
    browser.evaluate("history.back()");
    browser.sees("main", "Sign in");
  }

  @Test
  void aCarerAndTheAdminInTwoTabsKeepTheirRolesAndNeitherInheritsTheOthers() {
    openTwoTabs();
    browser.enterToken(CareHome.CARER);
    browser.sees("footer", "Night shift");
    signInTheOtherTab(Hub.ADMIN);

    browser.reload();
    browser.sees("footer", "Night shift");
    browser.press("Sign out");
    browser.sees("main", "Sign in");
    browser.inAnotherTab(
        () -> {
          browser.open(url() + "#/installer");
          browser.sees("main", "Live signals");
        });
  }

  /** Both ask for a token. */
  private void openTwoTabs() {
    browser.open(url());
    browser.sees("main", "Sign in");
    browser.evaluate("window.other = open(location.href)");
    Hub.patiently().until(() -> browser.is(OTHER_FIELD + " !== null"));
  }

  /** It is then closed. */
  private void signInTheOtherTab(String token) {
    browser.evaluate(
        "%1$s.value = '%2$s'; %1$s.form.requestSubmit()".formatted(OTHER_FIELD, token));
    Hub.patiently().until(() -> browser.is(OTHER_FIELD + " === null"));
    browser.evaluate("other.close()");
  }

  private void signOutInAnotherTab() {
    browser.inAnotherTab(
        () -> {
          browser.open(url());
          browser.press("Sign out");
          browser.sees("main", "Sign in");
        });
  }

  @Test
  void aSignInCodeSignsInAndLeavesNoTokenInTheAddress() {
    signIn(Hub.ADMIN);
    browser.open(home.gateway.url() + "/#/?token=" + CareHome.sensorToken(1));
    browser.sees("body", "Call for help");
    assertThat(browser.address()).doesNotContain("token");

    browser.open(home.gateway.url() + "/#/?token=not-one-of-this-hub");
    browser.sees("main", "The hub does not know that token.");
  }
}
