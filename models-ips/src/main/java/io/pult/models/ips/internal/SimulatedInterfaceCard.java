package io.pult.models.ips.internal;

import io.pult.links.mil.MilLink;
import io.pult.links.mil.SimulatedCard;
import io.pult.links.mil.SimulatedMilBus;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** An interface card with its address and data bus, eight knobs and eight keys. */
final class SimulatedInterfaceCard implements SimulatedCard {
  private static final int FIRST_COMPONENT = 0xFD20;

  /** The eight knobs, then the eight keys, as they lie on the address bus. */
  private final List<SimulatedComponent> components;

  private final SimulatedBox box;
  private final SimulatedMilBus.Slot slot;
  private final int address;
  private int selected;
  private int interruptMask;
  private boolean resetRequest;

  SimulatedInterfaceCard(SimulatedBox box, int address) {
    this.box = box;
    this.address = address;
    this.components =
        IntStream.range(0, 16)
            .mapToObj(i -> new SimulatedComponent(i >= 8, box.bus.clock()))
            .toList();
    this.interruptMask = box.maskCode == 0 ? 0xFFFF : 0;
    this.slot = box.bus.plug(address, this);
  }

  SimulatedMilBus.Slot slot() {
    return slot;
  }

  SimulatedComponent component(int group, int number) {
    return components.get(8 * group + number);
  }

  void pressResetButton() {
    resetRequest = true;
    driveLines();
  }

  @Override
  public void write(int code, int data) {
    if (code == 0x11) {
      selected = data;
    } else if (code == 0x06) {
      selectedComponent().ifPresent(component -> component.write(selected % 4, data & 0xFF));
    } else if (code == box.maskCode) {
      interruptMask = data;
    }
    driveLines();
  }

  @Override
  public void function(int code) {
    if (code == 0x14) {
      components.forEach(SimulatedComponent::reset);
      resetRequest = false;
      driveLines();
    }
  }

  @Override
  public int read(int code) {
    return switch (code) {
      case 0x80 -> readDataBus();
      case 0x8E -> box.piggyId;
      case 0xC0 -> address;
      default -> NO_ANSWER;
    };
  }

  void driveLines() {
    boolean stroke = bits(1, SimulatedComponent::hasRequest) != 0;
    slot.interrupt(MilLink.DRD, stroke && (interruptMask & 0x4000) != 0);
    slot.interrupt(MilLink.DRQ, resetRequest && (interruptMask & 0x2000) != 0);
  }

  private int readDataBus() {
    return switch (selected) {
      case 0xFD19 -> bits(0, SimulatedComponent::isPlugged);
      case 0xFD1A -> resetRequest ? 1 : 0;
      case 0xFD1B -> bits(1, SimulatedComponent::isPlugged);
      case 0xFD1C -> bits(1, SimulatedComponent::hasPressRequest);
      case 0xFD1D -> bits(1, SimulatedComponent::hasReleaseRequest);
      case 0xFD1F -> box.brightness;
      default -> {
        int data = selectedComponent().map(component -> component.read(selected % 4)).orElse(0);
        yield box.losesAnswer(selected % 4, data) ? NO_ANSWER : data;
      }
    };
  }

  private Optional<SimulatedComponent> selectedComponent() {
    int index = Math.floorDiv(selected - FIRST_COMPONENT, 4);
    return index >= 0 && index < components.size()
        ? Optional.of(components.get(index)).filter(SimulatedComponent::isPlugged)
        : Optional.empty();
  }

  private int bits(int group, Predicate<SimulatedComponent> test) {
    int bits = 0;
    for (int i = 0; i < 8; i++) {
      bits |= test.test(component(group, i)) ? 1 << i : 0;
    }
    return bits;
  }
}
