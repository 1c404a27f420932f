package io.pult.kafka.internal;

import io.pult.proto.internal.Topics;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;

/**
 * The last listing, on disk: a version, a count, and that many announcements, each behind its
 * length.
 */
record DirectoryCache(Path file) {
  private static final int VERSION = 1;

  /** A cache that is missing, damaged or of another version is an empty one. */
  List<Topics.Announcement> read() {
    List<Topics.Announcement> all = new ArrayList<>();
    try (InputStream raw = Files.newInputStream(file);
        DataInputStream in = new DataInputStream(new BufferedInputStream(raw))) {
      int count = in.readInt() == VERSION ? in.readInt() : 0;
      while (all.size() < Math.min(count, Announcements.MAX_DEVICES)) {
        // Not parseDelimitedFrom, which takes a message that is cut between two fields.
        byte[] next = new byte[in.readUnsignedShort()];
        in.readFully(next);
        all.add(Topics.Announcement.parseFrom(next));
      }
      return all;
    } catch (IOException e) {
      // Half a listing could hide the second place of a duplicate name.
      return List.of();
    }
  }

  /** Other processes see the old file or the new one. */
  void write(List<Topics.Announcement> all) throws IOException {
    Path fresh =
        Files.createTempFile(
            Files.createDirectories(file.resolveSibling(".").normalize()), "directory", ".new");
    try {
      try (OutputStream raw = Files.newOutputStream(fresh);
          DataOutputStream out = new DataOutputStream(new BufferedOutputStream(raw))) {
        out.writeInt(VERSION);
        out.writeInt(all.size());
        for (Topics.Announcement each : all) {
          out.writeShort(each.getSerializedSize());
          out.write(each.toByteArray());
        }
      }
      Files.move(fresh, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(fresh);
    }
  }
}
