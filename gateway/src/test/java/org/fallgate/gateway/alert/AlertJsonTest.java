package org.fallgate.gateway.alert;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import org.fallgate.gateway.Json;
import org.fallgate.gateway.channel.Message;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AlertJsonTest {
  private static JsonNode tree(String json) {
    return Json.read(json.replace('\'', '"'), JsonNode.class);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'id':'a','type':'','resident':'ann','time':'2025-03-01T12:00:00Z','rule':'','latency_ms':0.0}",
        "{'id':'a','type':'disk_full','resident':null,'time':'2025-03-01T12:00:00Z','rule':'hub','latency_ms':0.0}",
        "{'id':'a','type':'resolved','resident':'ann','time':'2025-03-01T12:00:00.123Z','rule':'hub','latency_ms':0.0,'by':'carer','carer':'Days','incident_type':'fall','down':true,'outcome':'hurt','note':'Hip'}",
        "{'id':'a','type':'fall','resident':'ann','time':'2025-03-01T12:00:00Z','rule':'fall','rules_version':'r','latency_ms':1.5,'lead_time_ms':-20.0,'model':'m','model_version':'v','confidence':0.9,'t':0.0,'impact_t':11.0,'warning_t':10.5,'detail':'d','unconfirmed':true,'degraded':true,'stale':true}"
      })
  void whatIsStoredIsReadAndWrittenAgainWithNothingAddedOrLost(String stored) {
    News news = Json.convert(tree(stored), News.class);

    assertThat(tree(Json.write(news))).isEqualTo(tree(stored));
  }

  @Test
  void aStoredMessageKeepsItsButtonsAndWhereaboutsAsFieldsOfItsOwn() {
    JsonNode stored =
        tree(
            """
            {'id':'m','channel':'c','incident':'i','urgency':'high','reminder':false,'title':'t','text':'x',
             'alert':{'id':'a','type':'fall','resident':'ann','time':'2025-03-01T12:00:00Z','rule':'r','latency_ms':1.5},
             'ack_url':'u','ack_reply':'r','resident_name':'Ann','location':'Hall','zone':7}""");

    assertThat(tree(Json.write(Json.convert(stored, Message.class)))).isEqualTo(stored);
  }

  @Test
  void aNumberIsRoundedAndOneThatIsNotKnownIsLeftOut() {
    Decision decision = Decision.plain("fall", 1.23456789, "rule", "", null);

    JsonNode json =
        Json.tree(
            new Alert("a", "ann", Instant.EPOCH, decision, Double.NaN, null, false, Origin.HUB));

    assertThat(json.path("t").asDouble()).isEqualTo(1.2346);
    assertThat(json.fieldNames())
        .toIterable()
        .containsExactlyInAnyOrder("id", "type", "resident", "time", "rule", "t");
  }

  @ParameterizedTest
  @ValueSource(strings = {"{}", "{'type':'fall'}", "{'type':'fall','time':'noon'}"})
  void aDamagedOneIsNotRead(String stored) {
    assertThat(Json.tryRead(tree(stored).toString(), News.class)).isEmpty();
  }
}
