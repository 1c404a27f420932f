package io.pult.runtime;

import io.pult.api.ErrorCode;
import io.pult.api.Selector;
import io.pult.api.model.Resource;
import io.pult.runtime.internal.model.Definition;
import io.pult.runtime.internal.table.OwnerList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Who owns which part of one device. The table holds a copy for on-site displays. */
final class Owners {
  private static final Logger LOG = LoggerFactory.getLogger(Owners.class);

  private record Part(Definition.ResourceDef def, int index) {}

  private final Unit unit;

  /** Replaced, never changed, and only with the device's cells locked. */
  private volatile Map<Part, Session> held = Map.of();

  Owners(Unit unit) {
    this.unit = unit;
  }

  @Nullable Session holder(Resource resource, int index) {
    return held.get(part(resource, index));
  }

  void require(Resource resource, int index, @Nullable Session session) {
    Session holder = holder(resource, index);
    if (holder == null) {
      throw ErrorCode.NOT_OWNER.because(
          resource.label(index)
              + " of "
              + unit.name()
              + " is held by nobody: allocate it first, on the same connection");
    } else if (!holder.equals(session)) {
      throw ErrorCode.NOT_OWNER.because(
          resource.label(index) + " of " + unit.name() + " is held by " + holder.owner().name());
    }
  }

  void claim(Resource resource, int index, @Nullable Session session) {
    unit.cells.atomically(
        () -> {
          if (holder(resource, index) != null) {
            require(resource, index, session);
          } else if (session == null || !session.holdsPartOf(unit)) {
            throw ErrorCode.NOT_OWNER.because(
                "only an open connection can own " + resource.label(index) + " of " + unit.name());
          } else {
            change(part(resource, index), session);
          }
        });
  }

  void release(Resource resource, int index) {
    unit.cells.atomically(() -> change(part(resource, index), null));
  }

  void releaseAll() {
    unit.cells.atomically(() -> held.keySet().forEach(part -> change(part, null)));
  }

  /** Ends a client's lease: the model tidies up after each part, which then is free. */
  void leaseEnded(Session session) {
    unit.cells.atomically(
        () -> {
          unit.link.traces.leaseEnds(unit, session);
          for (Part part : partsOf(session)) {
            try {
              part.def()
                  .ownerLost()
                  .lost(new Access(unit, null, Access.NO_PARAMS, Selector.NO_VACC), part.index());
            } catch (RuntimeException e) {
              LOG.error("{} failed to tidy up after {}", unit.name(), session.owner().name(), e);
              unit.health.raise(
                  SystemFault.INTERNAL.key(), "tidying up after a lost owner failed: " + e);
            }
            change(part, null);
          }
        });
  }

  List<String> describe(Session session) {
    return partsOf(session).stream()
        .map(part -> part.def().resource().label(part.index()) + " of " + unit.name())
        .toList();
  }

  private List<Part> partsOf(Session session) {
    return held.entrySet().stream()
        .filter(entry -> entry.getValue().equals(session))
        .map(Map.Entry::getKey)
        .sorted(
            Comparator.<Part>comparingInt(part -> part.def().cell().index())
                .thenComparingInt(Part::index))
        .toList();
  }

  private void change(Part part, @Nullable Session session) {
    Map<Part, Session> changed = new HashMap<>(held);
    changed.compute(part, (key, was) -> session);
    held = changed;
    StringBuilder lines = new StringBuilder();
    for (int index = 0; index < part.def().resource().count(); index++) {
      Session holder = changed.get(new Part(part.def(), index));
      lines.append(holder == null ? "" : OwnerList.line(index, holder.owner()));
    }
    unit.cells.putText(part.def().cell(), lines.toString());
  }

  private Part part(Resource resource, int index) {
    return new Part(
        unit.definition.resource(resource), Objects.checkIndex(index, resource.count()));
  }
}
