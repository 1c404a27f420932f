package io.pult.workcell.internal.sim;

import io.pult.api.config.DeviceSpec;
import java.util.Arrays;

/** A station that exchanges blocks of words, each followed by their sum modulo 256. */
abstract class SumStation extends SimulatedStation {
  private final int blockLength;

  SumStation(SimulatedBus bus, DeviceSpec device, int blockLength) {
    super(bus, device);
    this.blockLength = blockLength;
  }

  /** Acts on a block whose sum was right; returns false if it makes no sense. */
  abstract boolean accept(int[] block);

  abstract int[] report();

  /** D1 and D0 of the status word. */
  public int switches() {
    return 0;
  }

  @Override
  final int[] addressed(int word) {
    boolean alone = (word & 0b1111) == id.number();
    if (((word >> 4) & 1) != id.group() || !(alone || (word & 0b1111) == EVERYONE)) {
      return NOTHING;
    }
    int command = word >> 5;
    switch (command) {
      case 0b110, 0b111 -> enable(command == 0b111);
      case 0b100 -> collect(NOTHING, alone);
      case 0b101 -> await(again -> alone && again == word ? confirmAcknowledgement(word) : NOTHING);
      case 0b010, 0b011 -> {
        return alone ? new int[] {statusWord() | switches()} : NOTHING;
      }
      case 0b000 -> {
        return alone ? withSum(report()) : identify((id.group() << 7) | (id.number() << 3));
      }
      default -> {}
    }
    return NOTHING;
  }

  private int[] confirmAcknowledgement(int word) {
    acknowledge();
    return new int[] {word};
  }

  private void collect(int[] block, boolean alone) {
    await(
        word -> {
          if (block.length < blockLength) {
            collect(append(block, word), alone);
            return NOTHING;
          }
          return word == sum(block) && accept(block) && alone ? new int[] {word} : NOTHING;
        });
  }

  private static int[] withSum(int[] block) {
    return append(block, sum(block));
  }

  private static int sum(int[] block) {
    return Arrays.stream(block).sum() % 256;
  }

  private static int[] append(int[] block, int word) {
    int[] longer = Arrays.copyOf(block, block.length + 1);
    longer[block.length] = word;
    return longer;
  }
}
