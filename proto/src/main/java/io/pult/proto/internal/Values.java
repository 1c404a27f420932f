package io.pult.proto.internal;

import io.pult.api.ErrorCode;
import io.pult.api.PultException;
import io.pult.api.Quality;
import io.pult.api.Reading;
import io.pult.api.Selector;
import io.pult.api.Trigger;
import io.pult.api.Update;
import io.pult.api.Value;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;

/** Maps what requests and their replies carry to and from the wire. */
public final class Values {
  private Values() {}

  public static Wire.Value encode(Value value) {
    Wire.Value.Builder out = Wire.Value.newBuilder();
    int count = value.count();
    if (value.kind() == Value.Kind.TEXT) {
      out.setText(value.asText());
    } else if (value.kind() == Value.Kind.REALS) {
      if (count == 1) {
        out.setReal(value.asDouble());
      } else {
        Wire.Reals.Builder reals = Wire.Reals.newBuilder();
        for (int i = 0; i < count; i++) {
          reals.addElements(value.doubleAt(i));
        }
        out.setReals(reals);
      }
    } else if (count == 1) {
      out.setInteger(value.asLong());
    } else if (count > 1) {
      Wire.Integers.Builder integers = Wire.Integers.newBuilder();
      for (int i = 0; i < count; i++) {
        integers.addElements(value.longAt(i));
      }
      out.setIntegers(integers);
    }
    return out.build();
  }

  public static Value decode(Wire.Value value) {
    if (value.hasInteger()) {
      return Value.of(value.getInteger());
    } else if (value.hasReal()) {
      return Value.of(value.getReal());
    } else if (value.hasText()) {
      return Value.of(value.getText());
    } else if (value.hasReals()) {
      double[] reals = new double[value.getReals().getElementsCount()];
      Arrays.setAll(reals, value.getReals()::getElements);
      return Value.of(reals);
    }
    long[] integers = new long[value.getIntegers().getElementsCount()];
    Arrays.setAll(integers, value.getIntegers()::getElements);
    return Value.of(integers);
  }

  public static Wire.Reading encode(Reading reading) {
    Wire.Reading.Builder out =
        Wire.Reading.newBuilder()
            .setValue(encode(reading.value()))
            .setQualityValue(encode(reading.quality()))
            .setTimeMicros(reading.timeMicros())
            .setCycle(reading.cycle())
            .setCycleMicros(reading.cycleMicros());
    if (reading.vacc() != Selector.NO_VACC) {
      out.setVacc(reading.vacc());
    }
    return out.build();
  }

  public static Reading decode(Wire.Reading reading) {
    return new Reading(
        decode(reading.getValue()),
        quality(reading.getQualityValue()),
        reading.getTimeMicros(),
        reading.hasVacc() ? reading.getVacc() : Selector.NO_VACC,
        reading.getCycle(),
        reading.getCycleMicros());
  }

  static int encode(Quality quality) {
    return switch (quality) {
      case GOOD -> Wire.Reading.Quality.GOOD_VALUE;
      case WARNING -> Wire.Reading.Quality.WARNING_VALUE;
      case ALARM -> Wire.Reading.Quality.ALARM_VALUE;
      case STALE -> Wire.Reading.Quality.STALE_VALUE;
      case INVALID -> Wire.Reading.Quality.INVALID_VALUE;
    };
  }

  static Quality quality(int number) {
    return switch (number) {
      case Wire.Reading.Quality.GOOD_VALUE -> Quality.GOOD;
      case Wire.Reading.Quality.WARNING_VALUE -> Quality.WARNING;
      case Wire.Reading.Quality.ALARM_VALUE -> Quality.ALARM;
      case Wire.Reading.Quality.STALE_VALUE -> Quality.STALE;
      default -> Quality.INVALID;
    };
  }

  public static Update decode(Wire.Update update) {
    return new Update(decode(update.getReading()), update.getMissed(), update.getProblem());
  }

  public static Wire.Error encode(PultException error) {
    return Wire.Error.newBuilder()
        .setCode(Enums.byName(error.code(), Wire.Error.Code.UNKNOWN))
        .setMessage(error.getMessage())
        .build();
  }

  public static PultException decode(Wire.Error error) {
    return Enums.byName(error.getCode(), ErrorCode.INTERNAL).because(error.getMessage());
  }

  public static Wire.Access.Builder access(Selector selector) {
    Wire.Access.Builder out = Wire.Access.newBuilder();
    if (!selector.params().isEmpty()) {
      out.addAllParams(selector.params());
    }
    return selector.vacc() == Selector.NO_VACC ? out : out.setVacc(selector.vacc());
  }

  public static Selector selector(Wire.Access access) {
    if (access.getParamsCount() == 0 && !access.hasVacc()) {
      return Selector.NONE;
    }
    return new Selector(
        access.getParamsList(), access.hasVacc() ? access.getVacc() : Selector.NO_VACC);
  }

  /** Throws BAD_PARAMETER for a period or an event code that the wire cannot carry. */
  public static Wire.Subscribe.Builder subscribe(Trigger trigger) {
    Wire.Subscribe.Builder out = Wire.Subscribe.newBuilder();
    if (trigger instanceof Trigger.Every every) {
      out.setEveryMicros(checkPeriod(TimeUnit.MICROSECONDS.convert(every.period())));
    } else if (trigger instanceof Trigger.OnEvent event) {
      out.setOnEvent(checkEvent(event.code()));
    } else if (trigger instanceof Trigger.OnInterrupt) {
      out.setOnInterrupt(Wire.Empty.getDefaultInstance());
    }
    return out;
  }

  /** Throws BAD_PARAMETER for a period or an event code that is out of range. */
  public static Trigger trigger(Wire.Subscribe subscribe) {
    return switch (subscribe.getTriggerCase()) {
      case EVERY_MICROS ->
          Trigger.every(Duration.ofNanos(1000 * checkPeriod(subscribe.getEveryMicros())));
      case ON_EVENT -> Trigger.onEvent(checkEvent(subscribe.getOnEvent()));
      case ON_INTERRUPT -> Trigger.ON_INTERRUPT;
      case TRIGGER_NOT_SET -> Trigger.ON_CHANGE;
    };
  }

  private static long checkPeriod(long micros) {
    if (micros <= 0 || micros > Protocol.MAX_PERIOD_MICROS) {
      throw ErrorCode.BAD_PARAMETER.because("a period must be above zero, and a day at most");
    }
    return micros;
  }

  private static int checkEvent(int code) {
    if (code >>> 8 != 0) {
      throw ErrorCode.BAD_PARAMETER.because("an event code is 0 to 255, not " + code);
    }
    return code;
  }
}
