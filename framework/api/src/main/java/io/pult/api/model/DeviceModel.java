package io.pult.api.model;

/**
 * A kind of device, found by {@link java.util.ServiceLoader}. One instance serves every device of
 * its kind, so what belongs to one device lives in its table or in a {@link Local}.
 *
 * @param <L> the link that its EQMs use
 */
public interface DeviceModel<L> {
  /** Declares the model. Called once, at load; a wrong declaration fails there, by name. */
  void define(Model<L> model);
}
