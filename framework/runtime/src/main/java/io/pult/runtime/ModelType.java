package io.pult.runtime;

import io.pult.api.Action;
import io.pult.api.Field;
import io.pult.api.PropertyInfo;
import io.pult.api.config.Addressing;
import io.pult.api.config.DeviceSpec;
import io.pult.api.config.Option;
import io.pult.api.link.LinkType;
import io.pult.api.model.DeviceModel;
import io.pult.api.model.Display;
import io.pult.runtime.internal.model.CellDef;
import io.pult.runtime.internal.model.Declarations;
import io.pult.runtime.internal.model.Definition;
import io.pult.runtime.internal.model.Form;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A device model that has been loaded and checked. */
public final class ModelType {
  private static final Set<String> RESERVED_KEYS =
      Set.of("model", "link", "address", "active", "mode", "description");

  private final Class<?> implementation;
  private final @Nullable LinkType<?> linkType;
  private final @Nullable ModelType panel;
  final Definition definition;

  /** Loads a model; a front panel has no link type. */
  ModelType(DeviceModel<?> model, @Nullable LinkType<?> linkType) {
    this.implementation = model.getClass();
    this.linkType = linkType;
    this.definition = Declarations.of(model, Mandatory::declare);
    this.panel =
        definition
            .simulator()
            .map(simulator -> new ModelType(simulator.panel(), null))
            .orElse(null);
    for (Option<?> option : definition.options()) {
      if (RESERVED_KEYS.contains(option.key())) {
        throw new IllegalArgumentException("the option " + option.key() + " is the runtime's own");
      }
    }
  }

  public String name() {
    return definition.name();
  }

  public String description() {
    return definition.description();
  }

  /** The model's class, whose loader has its resources. */
  public Class<?> implementation() {
    return implementation;
  }

  /** The type of its link. A simulator's panel has none. */
  public LinkType<?> linkType() {
    return Objects.requireNonNull(linkType, "a simulator's panel has no link type");
  }

  public Addressing addressing() {
    return definition.addressing().orElseGet(() -> linkType().addressing());
  }

  /** Its own options; {@link CommonOptions#DEVICE} come on top. */
  public List<Option<?>> options() {
    return List.copyOf(definition.options());
  }

  /** The model of NAME_SIM, which each of its devices gets on a simulated link. */
  public Optional<ModelType> panel() {
    return Optional.ofNullable(panel);
  }

  /** Every form of every property, the model's own first. */
  public List<PropertyInfo> properties() {
    return definition.forms().stream().map(Form::info).toList();
  }

  /** Whether a property is a place in the table for what was last read from the hardware. */
  public boolean isReading(String property) {
    Form read = definition.forms(property).get(Action.READ);
    return read != null && read.hasCell() && read.cell().role() == CellDef.Role.READING;
  }

  /** Whether the table or a USR answers a read of a property, so that it costs its link nothing. */
  public boolean readsFromTable(String property) {
    Form read = definition.forms(property).get(Action.READ);
    return read != null && (read.kind() == Form.Kind.CELL || read.kind() == Form.Kind.USR);
  }

  /** Whether the table keeps what a client writes to a property. */
  public boolean isSetting(String property) {
    Form write = definition.forms(property).get(Action.WRITE);
    return write != null && write.hasCell();
  }

  public List<DisplayType> displays() {
    return definition.displays().stream()
        .map(def -> new DisplayType(def.name(), def.description(), def.parameters(), def.display()))
        .toList();
  }

  /**
   * Runs the model's own checks of a device; throws {@link IllegalArgumentException} with the
   * cause.
   */
  public void check(DeviceSpec device) {
    definition.refine(device);
  }

  /** An on-site display of a model. */
  public record DisplayType(
      String name, String description, List<Field> parameters, Display display) {}
}
