package io.pult.runtime.internal.model;

import io.pult.api.PropertyInfo;
import io.pult.api.Value;
import io.pult.api.model.Command;
import io.pult.api.model.Task;
import io.pult.api.model.Usr;
import java.time.Duration;
import java.util.function.Function;

/** Puts the fine points of a command into its form. */
final class CommandOptions<T> implements Command<T> {
  private final Definition definition;
  private final Form form;
  private final Function<Value, T> decode;

  CommandOptions(Definition definition, Form form, Function<Value, T> decode) {
    this.definition = definition;
    this.form = form;
    this.decode = decode;
  }

  @Override
  public Command<T> check(Usr.Check usr) {
    form.checks.add((request, value) -> usr.check(request));
    return this;
  }

  @Override
  public Command<T> checkData(Usr.Write<T> usr) {
    require(form.info.propertyClass().isWrite(), "only a write has data to check");
    form.checks.add((request, value) -> usr.write(request, decode.apply(value)));
    return this;
  }

  @Override
  public Command<T> urgent() {
    form.urgent = true;
    return this;
  }

  @Override
  public Command<T> evenOffline() {
    form.runsOffline = true;
    return this;
  }

  @Override
  public Command<T> latestWins() {
    require(form.info.propertyClass().isWrite(), "only a write can give way to a newer one");
    form.latestWins = true;
    return this;
  }

  @Override
  public Command<T> at(int event) {
    require(form.sendsSetting() && form.info.slave(), "only a slave setting is sent at an event");
    form.event = Declarations.eventCode(form.name(), event);
    return this;
  }

  @Override
  public Command<T> timeout(Duration timeout) {
    require(
        timeout.toMillis() >= 1 && timeout.toMinutes() <= 10,
        "its timeout must be from 1 ms to 10 min");
    form.timeoutNanos = timeout.toNanos();
    return this;
  }

  @Override
  public Command<T> named(String eqm) {
    form.eqm().task = Task.named(eqm);
    return this;
  }

  @Override
  public Command<T> describe(String description) {
    for (Form each : definition.forms) {
      if (each.equals(form) || (form.hasCell() && each.name().equals(form.name()))) {
        PropertyInfo was = each.info;
        each.info =
            new PropertyInfo(
                was.name(),
                was.propertyClass(),
                was.slave(),
                was.parameters(),
                was.data(),
                was.consuming(),
                was.restore(),
                description);
      }
    }
    return this;
  }

  private void require(boolean condition, String rule) {
    Declarations.require(condition, form.name(), rule);
  }
}
