package org.fallgate.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** What the link in a message shows, and what pressing its buttons answers. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class AckLinkTest {
  private static final String COMING = "I'm coming";

  private RunningHub hub;

  @BeforeAll
  void start(@TempDir Path folder) {
    hub = new RunningHub(folder, "residents: [{id: ann, name: Ann, sensor: {type: network}}]");
  }

  @AfterEach
  void forget() {
    hub.erase("ann");
  }

  @AfterAll
  void stop() {
    hub.close();
  }

  private HttpResponse<String> browse(String method, String path) {
    Hub phone = hub.as("");
    return phone.send(
        phone
            .request(path)
            .header("Accept", "text/html")
            .method(method, HttpRequest.BodyPublishers.noBody()));
  }

  /** Where the page's "I'm coming" posts to. */
  private String formOf(String link) {
    Matcher form =
        Pattern.compile("class=\"coming\" action=\"([^\"]+)").matcher(browse("GET", link).body());
    assertThat(form.find()).isTrue();
    return URI.create(link).resolve(form.group(1).replace("&#x3D;", "=")).toString();
  }

  private String state(String incident) {
    return hub.incident(incident).path("state").asText();
  }

  @Test
  void aBrowserIsSentBackToTheLinkSoThatAReloadAnswersNothing() {
    String link = hub.link(hub.raiseAndWait("fall", "ann"));

    for (String path : List.of(link, link + "/arrived")) {
      HttpResponse<String> answer = browse("POST", path);

      assertThat(answer.statusCode()).isEqualTo(303);
      assertThat(URI.create(path).resolve(answer.headers().firstValue("Location").orElseThrow()))
          .hasToString(link);
    }
  }

  @Test
  void oneLinkAnswersAllOfTheResidentsFalls() {
    List<String> falls = List.of(hub.raiseAndWait("fall", "ann"), hub.raiseAndWait("fall", "ann"));

    assertThat(hub.as("").post(hub.link(falls.get(0)), "").statusCode()).isEqualTo(200);

    assertThat(falls).extracting(this::state).containsOnly("acknowledged");
  }

  @Test
  void anOldFallsLinkShowsTheNewFallAndAnswersItOnlyFromThePage() {
    String old = hub.raiseAndWait("fall", "ann");
    hub.raise("recovered", "ann");
    hub.answer(old, "resolve", "");
    assertThat(browse("GET", hub.link(old)).body()).contains("Nothing more is needed");
    String fresh = hub.raiseAndWait("fall", "ann");

    assertThat(browse("GET", hub.link(old)).body())
        .contains("Has fallen", COMING)
        .doesNotContain("Nothing more");
    hub.as("").post(hub.link(old), "");
    hub.as("").post(hub.link(old) + "/arrived", "");
    assertThat(state(fresh)).as("after an old notification's buttons").isEqualTo("open");

    browse("POST", formOf(hub.link(old)));
    assertThat(state(fresh)).isEqualTo("acknowledged");
  }

  @Test
  void aFormThatWasShownBeforeACallForHelpDoesNotAnswerThatCall() {
    String fall = hub.raiseAndWait("fall", "ann");
    String form = formOf(hub.link(fall));
    browse("POST", form);
    hub.post("/api/v1/residents/ann/help", "");

    browse("POST", form);

    assertThat(state(fall)).isEqualTo("open");
  }

  @Test
  void itSaysThatTheResidentIsStillDownAndThatTheFallMustBeClosed() {
    String fall = hub.raiseAndWait("fall", "ann");

    hub.answer(fall, "ack", "");
    assertThat(browse("GET", hub.link(fall)).body()).contains("Help is coming", "Has not got up");
    hub.answer(fall, "arrived", "");
    assertThat(browse("GET", hub.link(fall)).body())
        .contains("Someone is there", "Has not got up", "must be closed");
  }

  @Test
  void aLinkThatIsCutShortAnywhereGivesAPage() {
    String link = hub.link(hub.raiseAndWait("fall", "ann"));

    for (String cut :
        List.of("/ack", "/ack/", link.substring(0, 20), link.substring(0, 50), link + "/arr")) {
      assertThat(browse("GET", cut).body()).as(cut).contains("This link does not work");
    }
  }
}
