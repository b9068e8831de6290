package org.fallgate.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CompileErrorsTest {
  private static final String FIRST =
      """
      create variable double limit_g = 2;
      insert into Blow select t, magnitudeG as sizeG from Motion;
      """;

  /** Five lines, with comments that hold what would otherwise be mistakes. */
  private static final String LEAD_IN =
      "// It's magnitudG; or not\nselect t from Motion; // Motoin\n\n/* two\n lines */\n";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '§',
      textBlock =
          """
          select t^from Motion(^  magnitudG > 2)             | 8 | did you mean 'magnitudeG'?
          select t from Motion^where magnitudeg > 2          | 7 | did you mean 'magnitudeG'?
          select t from Motion m^where m.descentMsp > 2      | 7 | did you mean 'descentMps'?
          select tiltUpright from Motion                     | 6 | 'tiltUprightDegrees'?
          select t^from Motoin                               | 7 | did you mean 'Motion'?
          select t from Blow^where sizeG > limt_g            | 7 | did you mean 'limit_g'?
          on Blow^set limt_g = 3                             | 7 | did you mean 'limit_g'?
          select^walking from Blow                           | 7 | belongs to another event
          insert into Alert^select 'x' as typ from Blow      | 7 | did you mean 'type'?
          select t^from Motion^where t > > 2                 | 8 | Incorrect syntax near '>'
          select t^from Motion^^@name('b') select t from Blow | 7 | end it with ';'
          create variable int a = 1^create variable int b = 2 | 6 | end it with ';'
          select t^form Motion                               | 7 | Incorrect syntax
          select t from Motion^where t > 2 ^and and t < 3    | 8 | Incorrect syntax
          select t from Motion^where nope(t) > 2             | 7 | 'nope' is not known
          select t^from Motion(t > 2                         | 7 | end-of-input
          select t from Blow^where sizeG > 'big'             | 7 | correct this statement
          select^'open as a^from Motion                      | 7 | quote is not closed
          select^‘x’ as a from Motion                        | 7 | curly quote
          ^/* never ends                                     | 7 | never ends
          create variable double limit_g = 3                 | 6 | already
          update istream Alert set type = 'x'                | 6 | insert a new event
          create window W#keepall (n int);^on W a update W set n = 1 | 7 | for ever
          @Parameter(unit='g', min=1, max=2)^create variable double a = 3 | 7 | use 1 to 2 g
          @Parameter(unit='g', min=1, max=2) create variable int a = 1 | 6 | variable double
          @Parameter(unit='s', min=1, max=2) create variable double a = 1;^select t from Blow#time(a) | 7 | size a window
          insert into A select nope from Blow;^select * from A | 6 | 'nope' is not known
          """)
  void aMistakeIsOneLineWithItsTruePlaceAndARemedy(String text, int line, String advice) {
    assertThatThrownBy(() -> Wearer.rules(FIRST, LEAD_IN + text.replace('^', '\n') + ";\n"))
        .isInstanceOf(RuleException.class)
        .hasMessageStartingWith("2.epl:" + line + ": ")
        .hasMessageContaining(advice)
        .hasMessageNotContaining("\n");
  }

  @Test
  void separateMistakesAreAllReported() {
    assertThatThrownBy(() -> Wearer.rules("select a from Motion;", "\nselect b from Motion;"))
        .hasMessageMatching("1.epl:1: .*\n2.epl:2: .*");
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,false",
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16LE,false",
    "UTF-16BE,true",
    "windows-1252,false"
  })
  void aFileSavedOnWindowsReadsTheSame(String charset, boolean mark, @TempDir Path folder)
      throws IOException {
    String text = "// 35° – “up”\nselect t from Motion;\n";
    String saved = (mark ? "\uFEFF" : "") + text.replace("\n", "\r\n");
    Files.write(folder.resolve("SITE.EPL"), saved.getBytes(Charset.forName(charset)));
    Files.writeString(folder.resolve("~$SITE.epl"), "an editor's lock");

    assertThat(RuleFile.readAll(folder)).extracting(RuleFile::text).containsExactly(text);
    assertThat(
            RuleSet.compile(RuleFile.readAll(folder), Wearer.CACHE, Compiling.HERE)
                .statements()
                .all())
        .hasSize(1);
  }

  @Test
  void aChildProcessGivesRulesThatRunAndTheSameErrors(@TempDir Path folder) {
    String text = "insert into Alert select 'blow' as type from Motion(magnitudeG > 2); // °";
    try (Wearer wearer = new Wearer(RuleSet.compile(Wearer.files(text), folder, Compiling.APART))) {
      assertThat(wearer.feel(3).types()).containsExactly("blow");
    }
    List<RuleFile> broken = Wearer.files("\nselect magnitudG from Motion");
    assertThatThrownBy(() -> RuleSet.compile(broken, folder, Compiling.APART))
        .hasMessage("1.epl:2: 'magnitudG' is not known here; did you mean 'magnitudeG'?");
  }
}
