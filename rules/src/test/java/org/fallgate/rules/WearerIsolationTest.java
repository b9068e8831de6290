package org.fallgate.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.lang.ref.WeakReference;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.fallgate.rules.event.Finding;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Wearers share compiled classes. These tests fail if an Esper upgrade lets them share state. */
class WearerIsolationTest {
  private static final int WEARERS = 3;
  private static final int TURNS = 600;

  /** Each kind of state that Esper keeps shows in the detail of an alert of that name. */
  private static final RuleSet RULES =
      Wearer.rules(
          """
          @Parameter(unit='g', min=1, max=8) create variable double limit_g = 2;
          @Parameter(unit='s', min=0, max=9) create variable double wait_s = 1;
          create variable int blows = 0;
          create window Recent#time(5 sec) (g double);
          create table Totals (total sum(double));
          create expression hardest { (select max(g) from Recent) };

          insert into Blow select t, magnitudeG as g from Motion(magnitudeG > limit_g);
          on Blow set blows = blows + 1;
          insert into Recent select g from Blow;
          into table Totals select sum(g) as total from Blow;

          insert into Alert select 'parameter' as type, cast(limit_g, string) as detail from Blow;
          insert into Alert select 'variable' as type, cast(blows, string) as detail from Blow;
          insert into Alert select 'window' as type, cast(count(*), string) as detail from Recent;
          insert into Alert select 'table' as type, cast(Totals.total, string) as detail from Blow;
          insert into Alert select 'expression' as type, cast(hardest(), string) as detail from Blow;
          insert into Alert select 'aggregation' as type, cast(avg(g), string) as detail
          from Blow#length(3);
          insert into Alert select 'previous' as type, cast(prior(1, g), string) as detail from Blow;
          insert into Alert select 'subquery' as type,
            cast((select sum(magnitudeG) from Motion#length(50)), string) as detail from Blow;
          insert into Alert select 'join' as type, cast(blow.t - motion.t, string) as detail
          from Blow as blow unidirectional, Motion(tick % 70 = 0)#lastevent as motion;
          insert into Alert select 'pattern' as type,
            cast(current_timestamp - blow.t * 1000, string) as detail
          from pattern [every blow = Blow -> (timer:interval(wait_s) and not Blow)];
          insert into Alert select 'throttled' as type, cast(t, string) as detail
          from Blow output first every 3 seconds;
          """);

  private final List<ExecutorService> threads =
      List.of(Executors.newSingleThreadExecutor(), Executors.newSingleThreadExecutor());

  @AfterEach
  void stopThreads() {
    threads.forEach(ExecutorService::shutdownNow);
  }

  private static Wearer wearer(int number) {
    return new Wearer(RULES, Map.of("limit_g", 2.0 + number, "wait_s", 0.3 * (number + 1)));
  }

  /** A twentieth of a second of motion, the same whenever this wearer has this turn. */
  private static void play(Wearer wearer, int number, int turn) {
    boolean blow = turn % (25 + 3 * number) == 0;
    wearer.rest(0.04).feel(blow ? 2 + (turn * 7 + number) % 11 / 2.0 : 1);
  }

  private static List<Finding> alertsAlone(int number) {
    try (Wearer wearer = wearer(number)) {
      IntStream.range(0, TURNS).forEach(turn -> play(wearer, number, turn));
      assertThat(wearer.problems).isEmpty();
      assertThat(Set.copyOf(wearer.types())).as("kinds of state that were used").hasSize(11);
      return wearer.alerts;
    }
  }

  @Test
  void wearersInterleavedOverThreadsDecideAsTheyDoAlone()
      throws ExecutionException, InterruptedException {
    List<List<Finding>> alone =
        IntStream.range(0, WEARERS).mapToObj(WearerIsolationTest::alertsAlone).toList();
    List<Wearer> together =
        IntStream.range(0, WEARERS).mapToObj(WearerIsolationTest::wearer).toList();
    Random random = new Random(1);
    for (int step = 0; step < TURNS * WEARERS; step++) {
      int number = step % WEARERS;
      int turn = step / WEARERS;
      threads
          .get(random.nextInt(threads.size()))
          .submit(() -> play(together.get(number), number, turn))
          .get();
    }
    together.forEach(Wearer::close);

    assertThat(alone).doesNotHaveDuplicates();
    assertThat(together.stream().map(wearer -> wearer.alerts).toList()).isEqualTo(alone);
    assertThat(together).allSatisfy(wearer -> assertThat(wearer.problems).isEmpty());
  }

  @Test
  void generatedClassesKeepOnlyNumericConstantsInStaticFields() {
    RuleSet shipped =
        RuleSet.compile(
            RuleFile.readAll(Path.of("default")), Wearer.CACHE.getParent(), Compiling.HERE);
    Set<String> written = new TreeSet<>();
    for (RuleSet rules : List.of(RULES, shipped)) {
      Map<String, byte[]> classes = rules.classes().compiled().getClasses();
      assertThat(classes).isNotEmpty();
      classes.values().forEach(bytes -> written.addAll(mutableStatics(bytes)));
    }

    assertThat(written).as("static fields that wearers would share").isEmpty();
  }

  @Test
  void aThreadThatDroveASessionDoesNotKeepItOnceClosed()
      throws ExecutionException, InterruptedException {
    WeakReference<Wearer> closed = driveOnOneThreadAndCloseOnAnother();

    await()
        .untilAsserted(
            () -> {
              System.gc();
              assertThat(closed.get()).isNull();
            });
  }

  private WeakReference<Wearer> driveOnOneThreadAndCloseOnAnother()
      throws ExecutionException, InterruptedException {
    try (Wearer wearer = wearer(0)) {
      threads.get(0).submit(() -> wearer.feel(5).rest(1)).get();
      return new WeakReference<>(wearer);
    }
  }

  /** The static fields in which a class stores anything but a number written in its own code. */
  private static List<String> mutableStatics(byte[] bytes) {
    List<String> fields = new ArrayList<>();
    new ClassReader(bytes)
        .accept(
            new ClassVisitor(Opcodes.ASM9) {
              @Override
              public MethodVisitor visitMethod(
                  int access, String name, String descriptor, String signature, String[] thrown) {
                return new StaticStores(fields);
              }
            },
            0);
    return fields;
  }

  private static final class StaticStores extends MethodVisitor {
    private final List<String> fields;
    private boolean afterLiteral;

    StaticStores(List<String> fields) {
      super(Opcodes.ASM9);
      this.fields = fields;
    }

    @Override
    public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
      int sort = Type.getType(descriptor).getSort();
      boolean number = sort > Type.BOOLEAN && sort < Type.ARRAY;
      if (opcode == Opcodes.PUTSTATIC && !(number && afterLiteral)) {
        fields.add(owner + "." + name + " " + descriptor);
      }
      afterLiteral = false;
    }

    @Override
    public void visitInsn(int opcode) {
      afterLiteral = opcode >= Opcodes.ICONST_M1 && opcode <= Opcodes.DCONST_1;
    }

    @Override
    public void visitIntInsn(int opcode, int operand) {
      afterLiteral = opcode != Opcodes.NEWARRAY;
    }

    @Override
    public void visitLdcInsn(Object value) {
      afterLiteral = true;
    }

    @Override
    public void visitVarInsn(int opcode, int variable) {
      afterLiteral = false;
    }

    @Override
    public void visitMethodInsn(
        int opcode, String owner, String name, String descriptor, boolean isInterface) {
      afterLiteral = false;
    }
  }
}
