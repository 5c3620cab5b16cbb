package qtsvm.train.rows;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Rows in this JVM's memory. */
public record LocalBlocks(List<Block> blocks) implements BlockSource {
  @Override
  public <T> T derive(BlockMap map, Function<BlockSource, T> use) {
    return use.apply(
        new LocalBlocks(blocks.stream().map(map::apply).flatMap(List::stream).toList()));
  }

  @Override
  public boolean isLocal() {
    return true;
  }

  @Override
  public <S> S fold(Pass<S> fold) {
    S sum = fold.empty();
    for (Block block : blocks) {
      fold.add(sum, block);
    }
    return sum;
  }

  @Override
  public <C, S, U> RunningRows<C, S, U> running(Replay<C, S, U> replay, List<Block> validation) {
    List<C> pieces = pieces(replay, blocks, false);
    pieces.addAll(pieces(replay, validation, true));
    List<C> chunks = replay.gather(pieces);
    return new RunningRows<>() {
      private List<S> states = chunks.stream().map(replay::start).toList();

      @Override
      public IntegerSums pass(U update, Sum<C, S> sum) {
        states =
            Parallel.map(chunks.size(), i -> replay.apply(update, chunks.get(i), states.get(i)));
        int runs = Math.min(chunks.size(), Runtime.getRuntime().availableProcessors());
        return Parallel.map(runs, run -> sum(sum, run, runs)).stream()
            .reduce(IntegerSums::merge)
            .orElseThrow();
      }

      private IntegerSums sum(Sum<C, S> sum, int first, int step) {
        IntegerSums sums = new IntegerSums(sum.lengths());
        for (int i = first; i < chunks.size(); i += step) {
          sum.add(sums, chunks.get(i), states.get(i));
        }
        return sums;
      }

      @Override
      public void restart() {
        states = chunks.stream().map(replay::start).toList();
      }

      @Override
      public void close() {}
    };
  }

  private static <C> List<C> pieces(
      Replay<C, ?, ?> replay, List<Block> blocks, boolean validation) {
    return new ArrayList<>(
        Parallel.map(blocks, block -> replay.deal(List.of(block), validation, 1).get(0)));
  }
}
