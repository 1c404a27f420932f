package io.pult.runtime.internal.table;

import io.pult.api.DataInfo;
import io.pult.api.DataType;
import io.pult.api.Names;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.OptionalInt;

/** The part of the table file that describes the rest. The areas follow it, in its order. */
public record Directory(String controller, List<Entry> devices) {
  /** One device. */
  public record Entry(
      String name, String link, OptionalInt address, String description, Layout layout) {}

  byte[] encode() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    IdentityHashMap<Layout, Integer> numbers = new IdentityHashMap<>();
    out.writeUTF(controller);
    out.writeInt(devices.size());
    for (Entry device : devices) {
      out.writeUTF(device.name());
      out.writeUTF(device.link());
      out.writeInt(device.address().orElse(-1));
      out.writeUTF(device.description());
      Integer known = numbers.get(device.layout());
      out.writeInt(known != null ? known : numbers.size());
      if (known == null) {
        numbers.put(device.layout(), numbers.size());
        write(out, device.layout());
      }
    }
    return bytes.toByteArray();
  }

  static Directory decode(byte[] bytes) throws IOException {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes));
    String controller = in.readUTF();
    List<Layout> layouts = new ArrayList<>();
    List<Entry> devices = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      String name = in.readUTF();
      String link = in.readUTF();
      int address = in.readInt();
      String description = in.readUTF();
      int number = in.readInt();
      if (number == layouts.size()) {
        layouts.add(readLayout(in));
      }
      devices.add(
          new Entry(
              name,
              link,
              address < 0 ? OptionalInt.empty() : OptionalInt.of(address),
              description,
              layouts.get(number)));
    }
    return new Directory(controller, devices);
  }

  private static void write(DataOutputStream out, Layout layout) throws IOException {
    out.writeUTF(layout.model());
    out.writeInt(layout.eqms().size());
    for (String eqm : layout.eqms()) {
      out.writeUTF(eqm);
    }
    out.writeInt(layout.cells().size());
    for (Cell cell : layout.cells()) {
      out.writeUTF(cell.name());
      out.writeUTF(cell.type().name());
      out.writeInt(cell.maxCount());
      out.writeBoolean(cell.slave());
      out.writeInt(cell.offset());
    }
  }

  private static Layout readLayout(DataInputStream in) throws IOException {
    String model = in.readUTF();
    List<String> eqms = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      eqms.add(in.readUTF());
    }
    List<Cell> cells = new ArrayList<>();
    int end = eqms.size() * Counter.SIZE;
    for (int left = in.readInt(); left > 0; left--) {
      Cell cell =
          new Cell(
              in.readUTF(),
              DataType.valueOf(in.readUTF()),
              in.readInt(),
              in.readBoolean(),
              in.readInt());
      if (cell.offset() != end || cell.maxCount() < 0 || cell.maxCount() > DataInfo.MAX_COUNT) {
        throw new IOException("cell " + Names.quote(cell.name()) + " is out of place");
      }
      end += cell.size();
      cells.add(cell);
    }
    return new Layout(model, eqms, cells);
  }
}
