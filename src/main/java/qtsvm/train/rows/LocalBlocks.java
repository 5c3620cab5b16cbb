package qtsvm.train.rows;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Rows in this JVM's memory. */
public record LocalBlocks(List<Block> blocks) implements BlockSource {
  @Override
  public <T> T derive(BlockMap map, Function<BlockSource, T> use) {
    return use.apply(
        new LocalBlocks(blocks.stream().map(map::apply).flatMap(List::stream).toList()));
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
  public <C, U> RunningRows<C, U> running(Replay<C, U> replay) {
    List<C> chunks = new ArrayList<>();
    for (Iterator<Block> rest = blocks.iterator(); rest.hasNext(); ) {
      chunks.add(replay.pack(replay.take(rest)));
    }
    List<double[][]> logits = chunks.stream().map(replay::start).toList();
    return new RunningRows<>() {
      @Override
      public void update(U update) {
        for (int i = 0; i < chunks.size(); i++) {
          replay.apply(update, chunks.get(i), logits.get(i));
        }
      }

      @Override
      public <S> S sum(Sum<C, S> sum) {
        return IntStream.range(0, chunks.size())
            .mapToObj(i -> sum.of(chunks.get(i), logits.get(i)))
            .reduce(sum::merge)
            .orElseThrow();
      }

      @Override
      public void close() {}
    };
  }
}
