import com.espertech.esper.common.client.EventPropertyDescriptor;
import com.espertech.esper.common.client.EventType;
import com.espertech.esper.runtime.client.EPRuntime;
import com.espertech.esper.runtime.client.EPStatement;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.fallgate.cli.Main;
import org.fallgate.gateway.config.Config;
import org.fallgate.gateway.detection.Sources;
import org.fallgate.release.CommandSurvey;
import org.fallgate.release.ConfigSurvey;
import org.fallgate.release.Surface;
import org.fallgate.rules.RuleOutput;
import org.fallgate.rules.RuleSession;
import org.fallgate.rules.RuleSet;
import picocli.CommandLine;

/**
 * Writes what cannot be seen of the last release from outside. Java compiles this file against that
 * release's jar, so the names here are the release's: change them only when there is a new one.
 */
final class ReleaseProbe {
  private static final String DEPLOYMENT = "rules";
  private static final Pattern ROW = Pattern.compile("(?m)^\\| `(\\w+)` \\|");

  private ReleaseProbe() {}

  public static void main(String[] args) throws IOException, ReflectiveOperationException {
    Path out = Path.of(args[0]);
    Surface surface = Surface.empty();
    CommandSurvey.addTo(surface, "fallgate", new CommandLine(Main.class));
    ConfigSurvey.addTo(surface, yaml -> Config.parse(yaml, out.getParent()));
    new ObjectMapper().writeValue(out.toFile(), Map.of("typed", surface, "reads", reads()));
  }

  /** The manual's tables say which events and variables sites may use, and Esper what they hold. */
  private static Map<String, String> reads() throws IOException, ReflectiveOperationException {
    Sources sources = Sources.installed();
    String manual = Files.readString(sources.home().resolve("docs/rules.md"));
    String tables = manual.substring(manual.indexOf("## Events"), manual.indexOf("## Signals"));
    RuleSet rules = RuleSet.compile(sources.ruleFiles("default"), sources.cache());
    Map<String, String> reads = new TreeMap<>();
    try (RuleSession session = rules.start("waist", Map.of(), unheard())) {
      EPRuntime runtime = (EPRuntime) runtimeOf(runtimeOf(session));
      for (String name : ROW.matcher(tables).results().map(row -> row.group(1)).toList()) {
        if (Character.isUpperCase(name.charAt(0))) {
          for (EventPropertyDescriptor property : event(runtime, name).getPropertyDescriptors()) {
            String key = property.isRequiresMapkey() ? "('fall')" : "";
            reads.put(
                "event field " + name + "." + property.getPropertyName(),
                read(property.getPropertyName(), key, property.getPropertyType(), name));
          }
        } else {
          reads.put("variable " + name, read(name, "", variableType(runtime, name), "Silence"));
        }
      }
    }
    return reads;
  }

  private static Object runtimeOf(Object owner) throws ReflectiveOperationException {
    Field field = owner.getClass().getDeclaredField("runtime");
    field.setAccessible(true);
    return field.get(owner);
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
