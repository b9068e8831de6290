package org.fallgate.browser;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import org.fallgate.gateway.storage.SeededHistory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** One browser and one hub for all the tests of a class. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class InCareHome {
  static final String ALARM = "#alarm";
  static final String ALL_FINE = "Everyone is all right";

  Browser browser;
  CareHome home;
  Path folder;

  int rooms() {
    return 3;
  }

  SeededHistory past() {
    return new SeededHistory();
  }

  @BeforeAll
  void launch(@TempDir Path temporary) throws IOException, SQLException {
    folder = temporary;
    browser = new Browser(folder);
    home = new CareHome(folder, rooms(), past());
  }

  void signIn(String token) {
    browser.signIn(home.gateway.url(), token);
  }

  @AfterEach
  void noScriptFailedAndThePolicyHeld() throws Exception {
    browser.open("about:blank");
    browser.screen(1280, 900, "light");
    home.reset();
    assertThat(browser.errors()).isEmpty();
  }

  @AfterAll
  void quit() {
    if (browser != null) {
      browser.close();
    }
    if (home != null) {
      home.close();
    }
  }
}
