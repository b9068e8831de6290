package org.fallgate.release;

import com.espertech.esper.common.client.EventPropertyDescriptor;
import com.espertech.esper.common.client.EventType;
import com.espertech.esper.runtime.client.EPRuntime;
import com.espertech.esper.runtime.client.EPStatement;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.fallgate.gateway.detection.Sources;
import org.fallgate.rules.RuleOutput;
import org.fallgate.rules.RuleSession;
import org.fallgate.rules.RuleSet;

/**
 * A {@link Probe} that writes a site rule file which reads each field of each event, and each
 * variable, into a column of its type. The manual's tables say which of them sites may use, and
 * Esper what they hold. It runs only on the release, whose private parts cannot change.
 */
final class EventProbe {
  private static final String DEPLOYMENT = "rules";
  private static final Pattern ROW = Pattern.compile("(?m)^\\| `(\\w+)` \\|");

  private EventProbe() {}

  public static void main(String[] args) throws IOException, ReflectiveOperationException {
    Sources sources = Sources.installed();
    String manual = Files.readString(sources.home().resolve("docs/rules.md"));
    String tables = manual.substring(manual.indexOf("## Events"), manual.indexOf("## Signals"));
    RuleSet rules = RuleSet.compile(sources.ruleFiles("default"), sources.cache());
    List<String> lines = new ArrayList<>();
    try (RuleSession session = rules.start("waist", Map.of(), unheard())) {
      Field field = RuleSession.class.getDeclaredField("runtime");
      field.setAccessible(true);
      EPRuntime runtime = (EPRuntime) field.get(session);
      for (String name : ROW.matcher(tables).results().map(row -> row.group(1)).toList()) {
        if (Character.isUpperCase(name.charAt(0))) {
          for (EventPropertyDescriptor property : event(runtime, name).getPropertyDescriptors()) {
            String key = property.isRequiresMapkey() ? "('fall')" : "";
            lines.add(read(property.getPropertyName(), key, property.getPropertyType(), name));
          }
        } else {
          lines.add(read(name, "", variableType(runtime, name), "Silence"));
        }
      }
    }
    Files.write(Path.of(args[0]), lines);
  }

  private static RuleOutput unheard() {
    return (RuleOutput)
        Proxy.newProxyInstance(
            RuleOutput.class.getClassLoader(),
            new Class<?>[] {RuleOutput.class},
            (proxy, method, arguments) -> null);
  }

  private static EventType event(EPRuntime runtime, String name) {
    EventType builtIn = runtime.getEventTypeService().getEventTypePreconfigured(name);
    return builtIn != null
        ? builtIn
        : Stream.of(runtime.getDeploymentService().getDeployment(DEPLOYMENT).getStatements())
            .map(EPStatement::getEventType)
            .filter(type -> type.getName().equals(name))
            .findFirst()
            .orElseThrow(() -> new IllegalStateException("No rule makes " + name));
  }

  private static Class<?> variableType(EPRuntime runtime, String name)
      throws ClassNotFoundException {
    var builtIn = runtime.getConfigurationDeepCopy().getCommon().getVariables().get(name);
    return builtIn != null
        ? Class.forName(builtIn.getType())
        : runtime.getVariableService().getVariableValue(DEPLOYMENT, name).getClass();
  }

  private static String read(String name, String key, Class<?> type, String event) {
    String copy = event + "_" + name;
    return "create schema %s(held %s); insert into %s select %s as held from %s;"
        .formatted(copy, type.getName(), copy, name + key, event);
  }
}
