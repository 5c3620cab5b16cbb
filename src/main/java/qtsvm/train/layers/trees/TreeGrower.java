package qtsvm.train.layers.trees;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import qtsvm.model.layers.Layer;
import qtsvm.train.layers.trees.SplitFinder.Split;

/**
 * Grows one tree by a level a pass. A level splits the best of the leaves that wait, and no more
 * than its share of the tree's leaves, so a tree goes deep where that pays.
 */
public final class TreeGrower {
  /**
   * One leaf.
   *
   * @param slot the place among the nodes' children that leads to it, or -1 for the root
   * @param path the places in the view that its splits read, from the root down
   */
  private record Leaf(int slot, int[] path, @Nullable Split best) {
    double gain() {
      return best == null ? 0 : best.gain();
    }
  }

  private final int maxLeaves;
  private final List<Leaf> leaves = new ArrayList<>(List.of(new Leaf(-1, new int[0], null)));
  private final int[] columns;
  private final long[] goesLeft;
  private final int[] children;
  private int levelsLeft;
  private int[] newest = {0};

  public TreeGrower(int maxLeaves, int levels) {
    this.maxLeaves = maxLeaves;
    this.levelsLeft = levels;
    this.columns = new int[maxLeaves - 1];
    this.goesLeft = new long[Layer.WORDS * (maxLeaves - 1)];
    this.children = new int[2 * (maxLeaves - 1)];
  }

  public boolean isGrown() {
    return levelsLeft == 0;
  }

  /** The leaves whose best split is not known yet. */
  public int[] newLeaves() {
    return isGrown() || leaves.size() == maxLeaves ? new int[0] : newest;
  }

  /**
   * Adds a level.
   *
   * @param found the best split of each of the {@link #newLeaves}
   * @param gains by place in the view, to which the level's are added
   * @param chance the part of a gain that does not count there
   */
  public TreeLevel grow(List<Optional<Split>> found, double[] gains, double chance) {
    for (int i = 0; i < found.size(); i++) {
      Leaf leaf = leaves.get(newest[i]);
      leaves.set(newest[i], new Leaf(leaf.slot, leaf.path, found.get(i).orElse(null)));
    }
    int before = leaves.size();
    int[] turns = new int[maxLeaves];
    List<TreeLevel.Move> moves = new ArrayList<>();
    for (int left = (maxLeaves - before + levelsLeft - 1) / levelsLeft; left > 0; left--) {
      int leaf = 0;
      for (int other = 1; other < leaves.size(); other++) {
        leaf = leaves.get(other).gain() > leaves.get(leaf).gain() ? other : leaf;
      }
      Split split = leaves.get(leaf).best;
      if (split == null) {
        break;
      }
      moves.add(
          new TreeLevel.Move(
              turns[leaf], leaf, leaves.size(), split.column().column(), split.goesLeft()));
      turns[leaves.size()] = ++turns[leaf];
      split(leaf, split);
      gains[split.column().place()] += Math.max(0, split.gain() - chance);
    }
    levelsLeft--;
    newest = IntStream.range(0, leaves.size()).filter(leaf -> turns[leaf] > 0).toArray();
    return new TreeLevel(moves);
  }

  /** The tree, with no cells yet. A leaf's number is its cell's. */
  public Layer tree() {
    int nodes = leaves.size() - 1;
    return new Layer(
        Arrays.copyOf(columns, nodes),
        Arrays.copyOf(goesLeft, Layer.WORDS * nodes),
        Arrays.copyOf(children, 2 * nodes),
        List.of());
  }

  /** By leaf: the places in the view that its splits read, from the root down. */
  public List<int[]> paths() {
    return leaves.stream().map(Leaf::path).toList();
  }

  private void split(int number, Split split) {
    Leaf leaf = leaves.get(number);
    int node = leaves.size() - 1;
    if (node > 0) {
      children[leaf.slot] = node;
    }
    columns[node] = split.column().column();
    System.arraycopy(split.goesLeft(), 0, goesLeft, Layer.WORDS * node, Layer.WORDS);
    children[2 * node] = ~number;
    children[2 * node + 1] = ~leaves.size();
    int[] path = Arrays.copyOf(leaf.path, leaf.path.length + 1);
    path[leaf.path.length] = split.column().place();
    leaves.set(number, new Leaf(2 * node, path, split.leftIsHeavier() ? split.next() : null));
    leaves.add(new Leaf(2 * node + 1, path, split.leftIsHeavier() ? null : split.next()));
  }
}
