package qtsvm.bench.support;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToLongFunction;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerBlockUpdated;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.scheduler.SparkListenerUnpersistRDD;
import org.apache.spark.storage.BlockUpdatedInfo;

/**
 * What one fit took.
 *
 * @param memoryBytes the most that was cached in memory
 * @param diskBytes the most that was spilled
 * @param taskBytes the most that one task sent to the driver
 * @param heapBytes the most that this JVM held after a collection, with one every three seconds
 */
public record Usage(long jobs, long memoryBytes, long diskBytes, long taskBytes, long heapBytes) {
  public static final double MB = 1 << 20;

  public static Usage of(SparkContext context, Runnable fit) throws TimeoutException {
    context.listenerBus().waitUntilEmpty();
    Listener listener = new Listener();
    context.addSparkListener(listener);
    AtomicLong heap = new AtomicLong();
    var watcher = Executors.newSingleThreadScheduledExecutor();
    watcher.scheduleWithFixedDelay(
        () -> heap.accumulateAndGet(liveHeap(), Math::max), 1, 3, TimeUnit.SECONDS);
    try {
      fit.run();
      context.listenerBus().waitUntilEmpty();
    } finally {
      watcher.shutdown();
      context.removeSparkListener(listener);
    }
    return new Usage(
        listener.jobs.get(),
        listener.memory.get(),
        listener.disk.get(),
        listener.results.get(),
        heap.get());
  }

  private static long liveHeap() {
    System.gc();
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getType() == MemoryType.HEAP)
        .mapToLong(pool -> pool.getCollectionUsage().getUsed())
        .sum();
  }

  private static final class Listener extends SparkListener {
    final AtomicLong jobs = new AtomicLong();
    final AtomicLong results = new AtomicLong();
    final AtomicLong memory = new AtomicLong();
    final AtomicLong disk = new AtomicLong();

    /** Where each cached partition last lay. */
    private final Map<String, BlockUpdatedInfo> blocks = new ConcurrentHashMap<>();

    @Override
    public void onJobStart(SparkListenerJobStart start) {
      jobs.incrementAndGet();
    }

    @Override
    public void onTaskEnd(SparkListenerTaskEnd end) {
      results.accumulateAndGet(
          end.taskMetrics() == null ? 0 : end.taskMetrics().resultSize(), Math::max);
    }

    @Override
    public void onBlockUpdated(SparkListenerBlockUpdated update) {
      BlockUpdatedInfo block = update.blockUpdatedInfo();
      if (block.blockId().isRDD() && block.storageLevel().isValid()) {
        blocks.put(block.blockId().name(), block);
        memory.accumulateAndGet(
            total(each -> each.storageLevel().useMemory() ? each.memSize() : 0), Math::max);
        disk.accumulateAndGet(
            total(each -> each.storageLevel().useMemory() ? 0 : each.diskSize()), Math::max);
      }
    }

    @Override
    public void onUnpersistRDD(SparkListenerUnpersistRDD gone) {
      blocks.keySet().removeIf(name -> name.startsWith("rdd_" + gone.rddId() + "_"));
    }

    private long total(ToLongFunction<BlockUpdatedInfo> size) {
      return blocks.values().stream().mapToLong(size).sum();
    }
  }
}
