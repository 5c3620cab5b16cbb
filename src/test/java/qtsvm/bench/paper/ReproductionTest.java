package qtsvm.bench.paper;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import qtsvm.bench.support.RunOptions;
import qtsvm.bench.support.Shape;
import qtsvm.testing.Table;
import qtsvm.train.settings.Settings.Init;

@Tag("slow")
class ReproductionTest {
  @TempDir Path folder;
  private final StringWriter errors = new StringWriter();

  @Test
  void quickModeWritesTablesAndFiguresAndThenResumes() throws IOException {
    write("synthetic/example1.csv", Shape.CIRCLES);
    write("paper/sonar.csv", Shape.ELLIPSES);
    write("paper/wbc.csv", Shape.LINES);
    Path published =
        Files.writeString(folder.resolve("printed.csv"), "data,CL1QTSVM\npaper/sonar.csv,12.5\n");
    // The default fit searches, so it is spared the many fits of the noise curves.
    assertThat(run("--quick", "--repeats=1", "--only=CL1QTSVM", "--parts=noise")).isZero();
    String parts = "--parts=uci,details,ranks,surfaces,convergence,sensitivity";
    assertThat(run("--quick", "--repeats=1", parts, "--published=" + published)).isZero();

    Path results = folder.resolve("results/paper-quick");
    String[] sonar = Files.readAllLines(results.resolve("uci.md")).get(2).split(" \\| ");
    assertThat(Double.parseDouble(sonar[1])).as("CL1QTSVM finds two ellipses").isGreaterThan(85);
    assertThat(sonar[2]).isEqualTo("12.50");
    assertThat(Double.parseDouble(sonar[5])).as("two lines cannot").isLessThan(85);
    for (String figure :
        List.of("examples", "label-noise", "sensitivity", "convergence", "critical-difference")) {
      assertThat(ImageIO.read(results.resolve(figure + ".png").toFile())).as(figure).isNotNull();
    }

    Files.writeString(results.resolve("CL1QTSVM/paper/sonar/repeat-1.txt"), "33\n33\n1\n");
    assertThat(run("--quick", "--repeats=1", "--parts=uci")).isZero();
    assertThat(results.resolve("uci.md")).content().contains("| sonar | 33.00 |");
  }

  @Test
  void anEmptyFolderOrAnUnknownMethodIsRefusedByName() throws IOException {
    assertThat(run()).isEqualTo(2);
    assertThat(errors.toString()).contains("has no .csv");
    write("paper/wbc.csv", Shape.LINES);
    assertThat(run("--redo=TSVM")).isEqualTo(2);
    assertThat(errors.toString()).contains("there is no method TSVM");
  }

  @Test
  void aThinnedSearchClimbsToAPointThatItSkipped() {
    List<GridPoint> ranked =
        GridSearch.rank(
            Method.CL1QTSVM.grid(Effort.SPARSE.stride),
            Method.CL1QTSVM.grid(1),
            point ->
                (point.start() == Init.ZERO ? 1 : 0)
                    - Math.hypot(point.c1Power() + 3, point.c2Power() - 2));
    assertThat(ranked).startsWith(new GridPoint(-3, 2, Init.ZERO)).hasSizeLessThan(40);
  }

  @Test
  void f1IsThatOfLabelOne() {
    Score score = Score.of(new long[][] {{5, 1}, {1, 3}}, 0);
    assertThat(score.accuracy()).isEqualTo(80);
    assertThat(score.f1()).isEqualTo(75);
  }

  private int run(String... arguments) {
    List<String> all = new ArrayList<>(List.of(arguments));
    all.addAll(
        List.of(folder.resolve("data").toString(), "--results=" + folder.resolve("results")));
    return RunOptions.commandLine(new Main())
        .setErr(new PrintWriter(errors, true))
        .execute(all.toArray(String[]::new));
  }

  private void write(String name, Shape shape) throws IOException {
    Table table = shape.draw(60, 1);
    List<String> lines = new ArrayList<>(List.of("f1,f2,label"));
    for (int row = 0; row < table.size(); row++) {
      double[] x = table.features()[row];
      lines.add(x[0] + "," + x[1] + "," + table.labels()[row]);
    }
    Path file = folder.resolve("data").resolve(name);
    Files.createDirectories(file.getParent());
    Files.write(file, lines);
  }
}
