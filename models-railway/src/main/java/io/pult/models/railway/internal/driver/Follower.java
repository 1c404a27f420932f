package io.pult.models.railway.internal.driver;

import io.pult.models.railway.internal.codec.Instruction;
import io.pult.models.railway.internal.codec.Instruction.AskFeedback;
import io.pult.models.railway.internal.codec.Instruction.AskLoco;
import io.pult.models.railway.internal.codec.Instruction.Plain;
import io.pult.models.railway.internal.codec.Instruction.Topic;
import io.pult.models.railway.internal.codec.Message;
import io.pult.models.railway.internal.codec.Message.Notice;
import io.pult.models.railway.internal.codec.Nibble;

/** Passes the traffic on to the parts of the driver that learn from it. */
record Follower(Railway railway) implements Exchange.Listener {
  @Override
  public void heard(Message message) {
    railway.contact.heard();
    boolean live = isTrack(Track.RUNNING) || isTrack(Track.PROGRAMMING);
    railway.layout().heard(message);
    if (live && (isTrack(Track.STOPPED) || isTrack(Track.OFF))) {
      railway.halt();
    }
    Health.codeOf(message).ifPresent(code -> railway.incident(code, message.toString()));
    if (message == Notice.RESUMED) {
      railway.health().resumed();
    } else if (message == Notice.OVERFLOW) {
      garbled();
    } else if (message instanceof Message.LocoTaken taken) {
      railway.survey.hurry(new AskLoco(taken.loco(), Topic.INFO));
    } else if (message instanceof Message.Feedback feedback) {
      feedback.nibbles().stream()
          .filter(nibble -> nibble.source() == Nibble.Source.MODULE)
          .forEach(this::followModule);
    }
  }

  @Override
  public void answered(Instruction instruction, Message answer) {
    boolean overdue = !railway.overdue().isEmpty();
    railway.debts.answered(instruction);
    railway.layout().answered(instruction, answer);
    railway.survey.answered(instruction);
    if (overdue) {
      railway.announce(Plain.ASK_STATUS);
    }
  }

  @Override
  public void unanswered() {
    railway.contact.unanswered();
  }

  /** What was lost may have been any broadcast. */
  @Override
  public void garbled() {
    railway.survey.hurryAll();
  }

  @Override
  public void slotChanged(boolean present) {
    railway.contact.slotChanged(present);
    if (present) {
      railway.regained();
    } else {
      railway.survey.hurry(Plain.ASK_STATUS);
    }
  }

  private void followModule(Nibble nibble) {
    railway.survey.add(new AskFeedback(nibble.group(), 0));
    railway.survey.add(new AskFeedback(nibble.group(), 1));
  }

  private boolean isTrack(Track state) {
    return railway.layout().track().filter(state::equals).isPresent();
  }
}
