package org.fallgate.rules.run;

import com.espertech.esper.common.client.variable.EPVariableService;
import com.espertech.esper.common.client.variable.VariableNotFoundException;
import com.espertech.esper.common.client.variable.VariableValueException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.fallgate.rules.epl.EventSchema;
import org.fallgate.rules.esper.IsolatedRuntime;
import org.jspecify.annotations.Nullable;

/** One runtime's variables: the parameters, and what the rules remember. Session's thread only. */
public final class Variables {
  private final EPVariableService service;
  private final List<String> persistent;
  private final Map<String, @Nullable Object> remembered = new HashMap<>();

  /**
   * Call before any event is sent, while each variable still has its initial value.
   *
   * @param state the variables that rules set
   * @param persistent those of them that outlast a restart
   */
  public Variables(EPVariableService service, List<String> state, List<String> persistent) {
    this.service = service;
    for (String name : state) {
      try {
        remembered.put(name, get(name));
      } catch (VariableNotFoundException onePerContextPartition) {
        remembered.remove(name);
      }
    }
    this.persistent = persistent.stream().filter(remembered::containsKey).toList();
  }

  private @Nullable Object get(String name) {
    return service.getVariableValue(IsolatedRuntime.DEPLOYMENT, name);
  }

  public void set(String name, @Nullable Object value) {
    service.setVariableValue(IsolatedRuntime.DEPLOYMENT, name, value);
  }

  /** Sets one of {@link EventSchema#VARIABLES}. */
  public void setBuiltIn(String name, @Nullable Object value) {
    service.setVariableValue(null, name, value);
  }

  /** The values of the variables marked {@code @Persistent}. */
  public Map<String, Boolean> flags() {
    Map<String, Boolean> flags = new HashMap<>();
    persistent.forEach(
        name -> {
          if (get(name) instanceof Boolean value) {
            flags.put(name, value);
          }
        });
    return flags;
  }

  /** A flag that these rules no longer keep is left out. */
  public void restore(Map<String, Boolean> flags, Map<String, Double> numbers) {
    for (String name : persistent) {
      Double number = numbers.get(name);
      if (number != null) {
        restore(name, number);
      } else if (flags.containsKey(name)) {
        copy(name, flags.get(name));
      }
    }
  }

  /** Esper widens a number by itself, and a variable that is null does not show its type. */
  private void restore(String name, double number) {
    copy(
        name,
        number == (int) number
            ? (Object) (int) number
            : number == (long) number ? (Object) (long) number : (Object) number);
  }

  public Map<String, Double> numbers() {
    Map<String, Double> numbers = new HashMap<>();
    for (String name : persistent) {
      if (get(name) instanceof Number value && Double.isFinite(value.doubleValue())) {
        numbers.put(name, value.doubleValue());
      }
    }
    return numbers;
  }

  /** Takes over the values of the variables that kept their name and type. */
  public void copyFrom(Variables old) {
    Stream.of(EventSchema.LOCAL_HOUR, EventSchema.LOCAL_DAY, EventSchema.PAUSED)
        .forEach(name -> setBuiltIn(name, old.service.getVariableValue(null, name)));
    remembered.forEach(
        (name, initial) -> {
          if (old.remembered.containsKey(name)) {
            Object value = old.get(name);
            Object oldInitial = old.remembered.get(name);
            // A variable that no rule ever set is a setting, and an edit to it must take effect.
            copy(name, Objects.equals(value, oldInitial) ? initial : value);
          }
        });
  }

  private void copy(String name, @Nullable Object value) {
    try {
      set(name, value);
    } catch (VariableValueException otherType) {
      set(name, remembered.get(name));
    }
  }
}
