package org.fallgate.gateway.channel.webhook;

import com.samskivert.mustache.Mustache;
import com.samskivert.mustache.MustacheException;
import com.samskivert.mustache.Template;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.fallgate.gateway.config.ConfigNode;
import org.fallgate.rules.Spelling;
import org.jspecify.annotations.Nullable;

/** One Mustache template, which gives plain text. It may hold a secret, so it is never printed. */
final class TextTemplate {
  private static final String XML = "xml";
  private static final Mustache.Lambda ESCAPE_XML = (part, out) -> out.write(xml(part.execute()));
  private static final Mustache.Compiler COMPILER =
      Mustache.compiler().escapeHTML(false).emptyStringIsFalse(true).defaultValue("");

  /** JMustache takes a call on the stack for each section inside another. */
  private static final int MAX_SECTIONS = 100;

  private final String source;
  private final Template template;
  private final Set<String> used = new HashSet<>();
  private int sections;

  /** Refuses a template that cannot be read, or that names a value not among {@code known}. */
  TextTemplate(ConfigNode setting, Collection<String> known) {
    source = setting.verbatim();
    String remedy = "; write a value like {{title}}, and a section like {{#call}}...{{/call}}";
    try {
      template = COMPILER.compile(source);
    } catch (MustacheException e) {
      throw setting.refused("not a template (" + e.getMessage() + ")" + remedy);
    } catch (IndexOutOfBoundsException e) {
      throw setting.refused("not a template (a tag is empty)" + remedy);
    }
    template.visit(
        new Mustache.Visitor() {
          @Override
          public void visitText(String text) {
            if (text.contains("{{")) {
              throw setting.refused("not a template (a '{{' is never closed)" + remedy);
            }
          }

          @Override
          public void visitVariable(String name) {
            if (!known.contains(name)) {
              throw setting.refused(
                  "unknown value '" + name + "'; " + Spelling.advice(name, known));
            }
            used.add(name);
          }

          @Override
          public boolean visitSection(String name) {
            return name.equals(XML) ? enterSection(setting) : visitInvertedSection(name);
          }

          @Override
          public boolean visitInvertedSection(String name) {
            visitVariable(name);
            return enterSection(setting);
          }

          @Override
          public boolean visitInclude(String name) {
            throw setting.refused("a template cannot include another" + remedy);
          }

          @Override
          public boolean visitParent(String name) {
            return visitInclude(name);
          }

          @Override
          public boolean visitBlock(String name) {
            return visitInclude(name);
          }
        });
  }

  private boolean enterSection(ConfigNode setting) {
    if (++sections > MAX_SECTIONS) {
      throw setting.refused("the template has over " + MAX_SECTIONS + " sections; use fewer");
    }
    return true;
  }

  /** A value that is absent is empty, and false. */
  String render(Map<String, Object> values) {
    Map<String, Object> context = new HashMap<>(values);
    context.put(XML, ESCAPE_XML);
    return template.execute(context);
  }

  boolean uses(String value) {
    return used.contains(value);
  }

  /** XML cannot hold most control characters at all, even escaped. */
  private static String xml(String text) {
    return text.replaceAll("[\\p{Cntrl}&&[^\\t\\n\\r]]", " ")
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof TextTemplate that && source.equals(that.source);
  }

  @Override
  public int hashCode() {
    return source.hashCode();
  }
}
