package org.fallgate.rules.esper;

import com.espertech.esper.common.client.EPCompiled;
import com.espertech.esper.common.client.EPCompiledManifest;
import com.espertech.esper.common.internal.context.util.ByteArrayProvidingClassLoader;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fallgate.rules.epl.Statement;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Lets every wearer's runtime use one copy of the compiled rules.
 *
 * <p>Esper's generated classes keep their runtime's variables and services in static fields, so two
 * runtimes on one class loader would read each other's state and miss falls. A loader for each is
 * correct, but measured 3.9 MB a wearer against 0.4 MB. So each use of such a field is rewritten to
 * a use of {@link StateSlots}. {@code WearerIsolationTest} fails if Esper moves its state
 * elsewhere.
 */
public final class SharedClasses {
  private static final String FIELD_HOLDER = "generated/StatementFields_";
  private static final Pattern STATEMENT_ID = Pattern.compile("_(r\\d+)(?:$|[$_])");
  private static final String SLOTS = Type.getInternalName(StateSlots.class);

  private final Map<String, Integer> slots = new HashMap<>();
  private final Map<String, byte[]> rewritten = new HashMap<>();
  private final ClassLoader loader;
  private final EPCompiled compiled;

  /** The arguments are the compiler's output; {@code provider} names the module's main class. */
  public SharedClasses(Map<String, byte[]> generated, String compilerVersion, String provider) {
    generated.forEach((name, bytes) -> rewritten.put(name, rewrite(name, bytes)));
    loader = new ByteArrayProvidingClassLoader(rewritten, SharedClasses.class.getClassLoader());
    compiled =
        new EPCompiled(rewritten, new EPCompiledManifest(compilerVersion, provider, null, false));
  }

  ClassLoader loader() {
    return loader;
  }

  /** The rewritten classes, as Esper deploys them. */
  public EPCompiled compiled() {
    return compiled;
  }

  /** Room for one runtime's state. */
  StateSlots newSlots(BiConsumer<Integer, Throwable> failures) {
    return new StateSlots(slots.size(), failures);
  }

  private byte[] rewrite(String className, byte[] bytes) {
    Matcher id = STATEMENT_ID.matcher(className);
    int rule = id.find() ? Statement.index(id.group(1)) : -1;
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    ClassVisitor methods =
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public MethodVisitor visitMethod(
              int access,
              String name,
              String descriptor,
              @Nullable String signature,
              String @Nullable [] exceptions) {
            MethodVisitor next = super.visitMethod(access, name, descriptor, signature, exceptions);
            return new FieldUses(new ExceptionGuard(next, rule, name, descriptor));
          }
        };
    new ClassReader(bytes).accept(methods, 0);
    return writer.toByteArray();
  }

  private final class FieldUses extends MethodVisitor {
    FieldUses(MethodVisitor next) {
      super(Opcodes.ASM9, next);
    }

    @Override
    public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
      Type type = Type.getType(descriptor);
      boolean isStatic = opcode == Opcodes.GETSTATIC || opcode == Opcodes.PUTSTATIC;
      // A number is a constant from the rule's text, the same for every runtime. A flag may say
      // that this runtime has cached a result.
      boolean flag = type.getSort() == Type.BOOLEAN;
      if (!isStatic || !owner.startsWith(FIELD_HOLDER) || (type.getSort() < Type.ARRAY && !flag)) {
        super.visitFieldInsn(opcode, owner, name, descriptor);
        return;
      }
      super.visitLdcInsn(slots.computeIfAbsent(owner + "." + name, field -> slots.size()));
      if (flag && opcode == Opcodes.GETSTATIC) {
        super.visitMethodInsn(Opcodes.INVOKESTATIC, SLOTS, "getFlag", "(I)Z", false);
      } else if (flag) {
        super.visitMethodInsn(Opcodes.INVOKESTATIC, SLOTS, "setFlag", "(ZI)V", false);
      } else if (opcode == Opcodes.GETSTATIC) {
        super.visitMethodInsn(Opcodes.INVOKESTATIC, SLOTS, "get", "(I)Ljava/lang/Object;", false);
        super.visitTypeInsn(Opcodes.CHECKCAST, type.getInternalName());
      } else {
        super.visitMethodInsn(Opcodes.INVOKESTATIC, SLOTS, "set", "(Ljava/lang/Object;I)V", false);
      }
    }
  }
}
