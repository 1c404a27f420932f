package io.pult.models.railway.internal.driver;

import io.pult.api.Names;
import io.pult.models.railway.internal.codec.Instruction;
import io.pult.models.railway.internal.codec.Instruction.AskLoco;
import io.pult.models.railway.internal.codec.Instruction.Drive;
import io.pult.models.railway.internal.codec.Instruction.Plain;
import io.pult.models.railway.internal.codec.Instruction.SetFunctions;
import io.pult.models.railway.internal.codec.Instruction.StopLoco;
import io.pult.models.railway.internal.codec.Instruction.Switch;
import io.pult.models.railway.internal.codec.Message;
import io.pult.models.railway.internal.codec.Steps;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Frames in words, for errors and the trace. */
final class Words {
  private Words() {}

  static String of(Instruction instruction) {
    if (instruction instanceof Plain plain) {
      return Names.of(plain).replace('_', ' ');
    } else if (instruction instanceof Drive drive) {
      return "drive loco "
          + drive.loco()
          + " "
          + motion(drive.steps(), drive.step(), drive.forward());
    } else if (instruction instanceof SetFunctions set) {
      return "set "
          + set.group().name().replace("_", " to ")
          + " of loco "
          + set.loco()
          + ": "
          + functions(set.functions());
    } else if (instruction instanceof StopLoco stop) {
      return "stop loco " + stop.loco();
    } else if (instruction instanceof AskLoco ask) {
      return "ask " + Names.of(ask.topic()).replace('_', ' ') + " of loco " + ask.loco();
    } else if (instruction instanceof Switch coil) {
      return "switch "
          + (coil.on() ? "on" : "off")
          + " output "
          + coil.output()
          + " at wire address "
          + coil.accessory();
    }
    return plain(instruction);
  }

  static String of(Message message) {
    if (message instanceof Message.LocoInfo info) {
      return "loco "
          + motion(info.steps(), info.step(), info.forward())
          + ", "
          + functions(info.functions())
          + (info.taken() ? ", taken" : "");
    }
    return message instanceof Record ? plain(message) : message.toString();
  }

  /** A record's text as words: {@code WriteCv[cv=1, value=3]} reads "write cv: cv 1, value 3". */
  private static String plain(Object frame) {
    return frame
        .toString()
        .replaceAll("OptionalInt[.\\[]", "")
        .replaceAll("(?<=[a-z])(?=[A-Z])", " ")
        .replace("[[", "[")
        .replace("=[", " ")
        .replace("[", ": ")
        .replace("]", "")
        .replace('=', ' ')
        .toLowerCase(Locale.ROOT);
  }

  private static String motion(Steps steps, int step, boolean forward) {
    return (forward ? "forward" : "reverse") + " at step " + step + " of " + steps.top();
  }

  private static String functions(int bits) {
    return bits == 0
        ? "no function on"
        : IntStream.rangeClosed(0, 28)
            .filter(n -> (bits >> n & 1) != 0)
            .mapToObj(n -> "F" + n)
            .collect(Collectors.joining(" ", "", " on"));
  }
}
