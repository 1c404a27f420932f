package io.pult.soak.internal;

import com.sun.management.UnixOperatingSystemMXBean;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.ByteBufAllocatorMetricProvider;
import io.pult.api.Field;
import io.pult.api.Restore;
import io.pult.api.model.DeviceModel;
import io.pult.api.model.Model;
import io.pult.api.model.Property;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.stream.LongStream;

/**
 * The soak's device: settings in which tearing shows, faults on demand, and its process's gauges.
 */
public final class Rig implements DeviceModel<Line> {
  static final Property<int[]> PATTERN = array("PATTERN").slave().restore(Restore.TABLE);
  static final Property<int[]> RAMP = array("RAMP").restore(Restore.HARDWARE);
  static final Property<int[]> SENT = array("SENT");
  static final Property<int[]> WAVE = array("WAVE");
  static final Property<Integer> LEVEL = Property.integer32("LEVEL").restore(Restore.HARDWARE);
  static final Property<Integer> TRIM = Property.integer32("TRIM").restore(Restore.TABLE);
  static final Property<Integer> COUNT = Property.integer32("COUNT");
  static final Property<Integer> ECHO =
      Property.integer32("ECHO").params(Field.of("number", 0, Integer.MAX_VALUE));

  /** Heap after a full collection and Netty's buffers, in bytes; threads; open files. */
  static final Property<double[]> GAUGES = Property.realDs("GAUGES", 4);

  @Override
  public void define(Model<Line> model) {
    model.name("RIG");
    model.setting(PATTERN);
    model.setting(TRIM);
    model.setting(RAMP, (device, ramp) -> device.set(SENT, ramp));
    model.setting(LEVEL, (device, level) -> {}).latestWins();
    model.reading(SENT);
    model.reading(COUNT, Duration.ofSeconds(1), device -> device.get(COUNT) + 1);
    model.reading(WAVE, Duration.ofMillis(100), device -> Stamped.of(device.get(WAVE)[0] + 1));
    model.query(ECHO, device -> device.param(0));
    model.query(GAUGES, device -> gauges());
    model.call("DROP", device -> device.link().drop());
    model.call("JAM", device -> device.link().jam());
    model.call("HANG", device -> device.link().hang());
    model.call("LEAK", device -> ByteBufAllocator.DEFAULT.buffer(64));
  }

  private static Property<int[]> array(String name) {
    return Property.integer32s(name, Stamped.COUNT);
  }

  private static double[] gauges() {
    ManagementFactory.getMemoryMXBean().gc();
    long heap = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    long buffers =
        ((ByteBufAllocatorMetricProvider) ByteBufAllocator.DEFAULT).metric().usedDirectMemory();
    long files =
        ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean unix
            ? unix.getOpenFileDescriptorCount()
            : 0;
    return LongStream.of(heap, buffers, ManagementFactory.getThreadMXBean().getThreadCount(), files)
        .asDoubleStream()
        .toArray();
  }
}
