package org.fallgate.release;

import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.model.AccessModifier;
import japicmp.model.JApiBehavior;
import japicmp.model.JApiClass;
import japicmp.model.JApiCompatibility;
import japicmp.model.JApiHasAccessModifier;
import japicmp.model.JApiParameter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import javassist.CtClass;
import javassist.Modifier;
import javassist.NotFoundException;
import org.fallgate.process.Build;

/**
 * The public and protected members of some jars.
 *
 * @param classPath those jars and their libraries
 */
record JavaApi(List<Path> modules, List<Path> classPath) {

  static JavaApi of(Build build) throws IOException {
    List<Path> jars = build.classPath();
    return new JavaApi(
        jars.stream().filter(jar -> jar.getFileName().toString().startsWith("fallgate")).toList(),
        jars);
  }

  /** What would keep code that was written for this API from linking or compiling with the next. */
  List<String> brokenBy(JavaApi next) throws NotFoundException {
    JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
    options.setAccessModifier(AccessModifier.PROTECTED);
    options.setClassPathMode(JarArchiveComparatorOptions.ClassPathMode.TWO_SEPARATE_CLASSPATHS);
    options.setOldClassPath(classPath.stream().map(Path::toString).toList());
    options.setNewClassPath(next.classPath.stream().map(Path::toString).toList());
    List<String> breaks = new ArrayList<>();
    for (JApiClass type : new JarArchiveComparator(options).compare(archives(), next.archives())) {
      if (type.getOldClass().isPresent() && visible(type.getOldClass().get())) {
        collect(type, breaks);
      }
    }
    return breaks;
  }

  private List<JApiCmpArchive> archives() {
    return modules.stream().map(jar -> new JApiCmpArchive(jar.toFile(), "0")).toList();
  }

  /** A public class inside one that is not, such as a record in an interface, is out of reach. */
  private static boolean visible(CtClass type) throws NotFoundException {
    return (Modifier.isPublic(type.getModifiers()) || Modifier.isProtected(type.getModifiers()))
        && (type.getDeclaringClass() == null || visible(type.getDeclaringClass()));
  }

  /** A new member counts too, as an abstract one breaks those who implement its type. */
  private static boolean wasVisible(JApiHasAccessModifier member) {
    return member
        .getAccessModifier()
        .getOldModifier()
        .map(access -> access == AccessModifier.PUBLIC || access == AccessModifier.PROTECTED)
        .orElse(true);
  }

  private static void collect(JApiClass type, List<String> breaks) {
    String name = type.getFullyQualifiedName();
    note(name, type, breaks);
    note(name + ", its superclass", type.getSuperclass(), breaks);
    type.getInterfaces()
        .forEach(it -> note(name + " as " + it.getFullyQualifiedName(), it, breaks));
    type.getFields().stream()
        .filter(JavaApi::wasVisible)
        .forEach(field -> note(name + "." + field.getName(), field, breaks));
    type.getConstructors().stream()
        .filter(JavaApi::wasVisible)
        .forEach(it -> collect("new " + name, it, breaks));
    type.getMethods().stream()
        .filter(JavaApi::wasVisible)
        .forEach(
            method -> {
              collect(name + "." + method.getName(), method, breaks);
              note(name + "." + method.getName() + ", its result", method.getReturnType(), breaks);
            });
  }

  private static void collect(String name, JApiBehavior member, List<String> breaks) {
    String signature =
        member.getParameters().stream()
            .map(JApiParameter::getType)
            .collect(Collectors.joining(", ", name + "(", ")"));
    note(signature, member, breaks);
    member.getParameters().forEach(parameter -> note(signature, parameter, breaks));
  }

  private static void note(String name, JApiCompatibility part, List<String> breaks) {
    part.getCompatibilityChanges().stream()
        .filter(change -> !change.isBinaryCompatible() || !change.isSourceCompatible())
        .forEach(change -> breaks.add(name + ": " + change.getType()));
  }
}
