package org.fallgate.gateway.sensor.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.fallgate.gateway.channel.CareCommands;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.config.file.ConfigFile;
import org.fallgate.rules.InputReaders;
import org.fallgate.rules.RuleFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One device's messages over minutes and hours, while its resident has something to cancel. */
class InputDeviceTest {
  private static final String TOPIC = "zigbee2mqtt/hall/device";
  private static final String BRIDGE = "zigbee2mqtt/bridge/state";

  /** The names of the commands given, and "report" or "old" for what the rules were shown. */
  private final List<String> done = new ArrayList<>();

  @TempDir Path folder;
  private String rules = "select * from Input(name = 'radar');";
  private InputDevice device;
  private long nowMs;

  private Config.Input input(String keys) {
    String yaml =
        """
        mqtt: {url: 'mqtt://127.0.0.1'}
        residents: [{id: a, sensor: {type: network}, inputs: [{%s}]}]
        """;
    return ConfigFile.parse(yaml.formatted(keys), folder).residents().get(0).inputs().get(0);
  }

  private void given(String keys) {
    CareCommands commands =
        (CareCommands)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {CareCommands.class},
                (proxy, method, arguments) -> done.add(method.getName()));
    Inputs.Targets targets =
        new Inputs.Targets(
            commands,
            id -> true,
            (id, input) -> done.add(input.retained() ? "old" : "report"),
            id -> new InputReaders(List.of(new RuleFile(Path.of("site.epl"), rules))),
            (id, detail) -> done.add(detail));
    device = new InputDevice("a", input("topic: " + TOPIC + ", " + keys), targets);
  }

  private String after(long seconds, String payload) {
    return after(seconds, TOPIC, payload);
  }

  private String after(long seconds, String topic, String payload) {
    done.clear();
    nowMs += seconds * 1000;
    device.received(topic, payload.replace('\'', '"').getBytes(UTF_8), false, nowMs);
    return String.join(" ", done);
  }

  @Test
  void theSameMessageCancelsAgainOnlyAfterTenMinutesWithoutIt() {
    given("name: cancel, field: event, equals: S");
    assertThat(after(0, "{'event':'S','n':11}")).isEqualTo("cancel");
    for (int repeat = 0; repeat < 5; repeat++) {
      assertThat(after(599, "{'event':'S','n':11}")).isEmpty();
    }
    assertThat(after(600, "{'event':'S','n':11}")).isEqualTo("cancel");
    assertThat(after(6, "{'event':'S','n':12}")).isEqualTo("cancel");
  }

  @ParameterizedTest
  @CsvSource({"help", "cancel"})
  void aCounterTellsAPressFromARepeatWhateverElseChanges(String name) {
    given("name: " + name + ", field: event, equals: S, counter: n");
    assertThat(after(0, "{'event':'S','n':3,'battery':80}")).isEqualTo(name);
    assertThat(after(3600, "{'event':'S','n':3,'battery':79}")).isEmpty();
    assertThat(after(1, "{'event':'S','n':4}")).isEqualTo(name);
    assertThat(after(60, "{'event':'S','n':1}")).as("counting afresh").isEqualTo(name);
    assertThat(after(60, "{'event':'S'}")).as("with no count").isEqualTo(name);
    assertThat(device.fault().text()).contains("'counter'");
  }

  @Test
  void aStuckButtonThatDropsOutHasNotBeenReleased() {
    given("name: cancel");
    after(0, "true");
    after(3600, "unavailable");
    assertThat(after(3600, "true")).isEmpty();
  }

  @Test
  void anUnknownWordCallsButDoesNotCancel() {
    given("name: help");
    assertThat(after(0, "panic")).isEqualTo("help");
    assertThat(after(1, "panic")).isEqualTo("help");
    assertThat(device.fault()).isNull();
    assertThat(after(1, "unavailable")).isEmpty();
    assertThat(device.fault().kind()).isEqualTo(InputProblem.Kind.UNAVAILABLE);

    given("name: cancel");
    assertThat(after(0, "normal")).isEmpty();
    assertThat(device.fault().text()).contains("'equals'");
    assertThat(after(1, "PRESS")).isEqualTo("cancel");
  }

  @ParameterizedTest
  @CsvSource({"help, help, ''", "radar, report, old"})
  void eachStartExplainsOneRepeatOfACachedState(String name, String news, String noNews) {
    String on = "{'state':true}";
    given("name: " + name + ", field: state");
    assertThat(after(0, on)).isEqualTo(news);
    after(3600, BRIDGE, "{'state':'online'}");
    assertThat(after(2, on)).isEqualTo(noNews);
    assertThat(after(2, on)).isEqualTo(news);

    after(3600, "homeassistant/status", "online");
    assertThat(after(30, on)).isEqualTo(noNews);

    after(3600, BRIDGE, "online");
    assertThat(after(60, on)).as("long after a start").isEqualTo(news);
    after(1, "{'state':false}");
    after(3600, BRIDGE, "online");
    assertThat(after(2, on)).as("a change").isEqualTo(news);
  }

  @Test
  void anActionIsNeverTakenForACachedState() {
    given("name: help, field: action");
    after(0, "{'action':'emergency'}");
    after(60, BRIDGE, "online");
    assertThat(after(1, "{'action':'emergency'}")).isEqualTo("help");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          action | {'battery':80,'linkquality':9,'update':{'state':'idle'}} |         |
          event  | {'src':'a','method':'b','params':{'sys':{'uptime':9}}}   |         |
          action | {'battery':80,'brightness':3}                            | DOUBT   | brightness
          action | {'sos':true}                                             | MISREAD | sos
          sos    | {'panic':false}                                          | MISREAD | panic
          event  | {'params':{'events':[{'event':'single_push'}]}}          | MISREAD | params.events[0].event
          """)
  void aFieldThatNeverCameIsAFaultUnlessThereWasNoCauseForIt(
      String field, String payload, InputProblem.Kind kind, String named) {
    given("name: help, field: " + field);
    for (int i = 0; i < 5; i++) {
      after(60, payload);
    }
    if (kind == null) {
      assertThat(device.fault()).isNull();
    } else {
      assertThat(device.fault().kind()).isEqualTo(kind);
      assertThat(device.fault().text()).contains(named);
    }
    after(60, "{'" + field + "':'on'}");
    after(60, payload);
    assertThat(device.fault()).isNull();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          select * from Input(name = 'sos')                    | true
          select * from Input where name in ("door", "sos")    | true
          @name('all') select * from Input(active)             | true
          select * from Input(name like 's%')                  | true
          select * from Input(name = 'door') // not 'sos'      | false
          select 'sos' as type, 'Input' as detail from Motion  | false
          """)
  void anInputIsFaultyUnlessSomeRuleMayReadIt(String rule, boolean read) {
    rules = rule;
    given("name: sos");
    assertThat(device.fault() == null).isEqualTo(read);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          name: help, topic: a, counter: n                     | with a 'field'
          name: bed, topic: a, field: b, counter: n            | numbers the presses
          name: echo, topic: fallgate/home/a/alert, field: id  | its own calls
          """)
  void anInputThatCannotDoWhatItSaysIsRefused(String keys, String reason) {
    assertThatThrownBy(() -> input(keys)).hasMessageContaining(reason);
  }
}
