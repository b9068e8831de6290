package org.fallgate.rules.esper;

import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Rewrites a generated method so that its exceptions go to {@link ExceptionRouter}.
 *
 * <p>Esper tries all statements' filters on an event in one pass, and drops the event for all of
 * them if one filter throws. So an expression that throws is made to give null, which matches
 * nothing. The generated classes are of a version that needs no stack frames for the new handler.
 */
final class ExceptionGuard extends MethodVisitor {
  private static final String FAULTS = Type.getInternalName(ExceptionRouter.class);

  private final int rule;
  private final boolean expression;
  private final Label start = new Label();

  ExceptionGuard(MethodVisitor next, int rule, String method, String descriptor) {
    super(Opcodes.ASM9, next);
    this.rule = rule;
    expression =
        (method.equals("evaluate") || method.equals("eval"))
            && descriptor.endsWith(")Ljava/lang/Object;");
  }

  @Override
  public void visitCode() {
    super.visitCode();
    super.visitLabel(start);
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String name, String descriptor, boolean isInterface) {
    if (name.equals("staticMethodEvalHandleInvocationException")
        || (name.equals("handleTargetException") && owner.endsWith("NoDuckEvalPlain"))) {
      super.visitLdcInsn(rule);
      super.visitMethodInsn(opcode, FAULTS, "callThrew", descriptor.replace(")", "I)"), false);
    } else {
      super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
    }
  }

  @Override
  public void visitMaxs(int stack, int locals) {
    if (expression) {
      Label handler = new Label();
      // Declared last, so that the method's own handlers come first.
      super.visitTryCatchBlock(start, handler, handler, "java/lang/RuntimeException");
      super.visitLabel(handler);
      super.visitLdcInsn(rule);
      super.visitMethodInsn(
          Opcodes.INVOKESTATIC, FAULTS, "threw", "(Ljava/lang/Throwable;I)V", false);
      super.visitInsn(Opcodes.ACONST_NULL);
      super.visitInsn(Opcodes.ARETURN);
    }
    super.visitMaxs(stack, locals);
  }
}
