package org.fallgate.gateway.config;

import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import org.fallgate.gateway.BadInputException;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.CollectionEndEvent;
import org.yaml.snakeyaml.events.CollectionStartEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.ScalarEvent;

/**
 * Measures YAML as if each alias were written out, before anything is built from it. SnakeYAML can
 * only count aliases, and a few nested ones cost more than a thousand plain ones.
 */
final class YamlLimits {
  static final int MAX_BYTES = 1 << 20;
  static final int MAX_DEPTH = 50;
  private static final int MAX_VALUES = 100_000;

  /** How much the file holds so far, or how much an anchor stands for. */
  private record Size(long values, long characters) {
    Size plus(Size more) {
      return new Size(values + more.values, characters + more.characters);
    }

    Size minus(Size less) {
      return new Size(values - less.values, characters - less.characters);
    }
  }

  private record Open(CollectionStartEvent start, Size before) {}

  private static final Size NOTHING = new Size(0, 0);

  private final BiFunction<Integer, String, BadInputException> refusal;
  private final Map<String, Size> anchors = new HashMap<>();
  private final Deque<Open> open = new ArrayDeque<>();
  private Size total = NOTHING;

  private YamlLimits(BiFunction<Integer, String, BadInputException> refusal) {
    this.refusal = refusal;
  }

  /** Throws what {@code refusal} makes of the first line that is past a limit, and its problem. */
  static void check(String yaml, BiFunction<Integer, String, BadInputException> refusal) {
    new Yaml().parse(new StringReader(yaml)).forEach(new YamlLimits(refusal)::add);
  }

  private void add(Event event) {
    if (event instanceof ScalarEvent scalar) {
      Size size = new Size(1, scalar.getValue().length());
      anchors.put(scalar.getAnchor(), size);
      total = total.plus(size);
    } else if (event instanceof CollectionStartEvent start) {
      open.push(new Open(start, total));
      total = total.plus(new Size(1, 0));
    } else if (event instanceof CollectionEndEvent) {
      Open ended = open.pop();
      anchors.put(ended.start.getAnchor(), total.minus(ended.before));
    } else if (event instanceof AliasEvent alias) {
      if (open.stream().anyMatch(it -> alias.getAnchor().equals(it.start.getAnchor()))) {
        throw refused(event, "nested too deeply: an alias is inside its own anchor; remove it");
      }
      // The composer refuses an alias that has no anchor.
      total = total.plus(anchors.getOrDefault(alias.getAnchor(), NOTHING));
    }
    if (open.size() > MAX_DEPTH) {
      throw refused(event, "nested too deeply; use at most " + MAX_DEPTH + " levels");
    }
    if (total.values > MAX_VALUES) {
      throw tooLarge(event, String.format(Locale.ROOT, "%,d keys and values", MAX_VALUES));
    }
    if (total.characters > MAX_BYTES) {
      throw tooLarge(event, "1 MB of text");
    }
  }

  private BadInputException tooLarge(Event event, String limit) {
    return refused(
        event,
        "the file has over %s, with each alias written out; shorten it, or use fewer aliases"
            .formatted(limit));
  }

  private BadInputException refused(Event event, String problemAndRemedy) {
    return refusal.apply(event.getStartMark().getLine() + 1, problemAndRemedy);
  }
}
