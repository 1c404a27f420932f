package io.pult.client;

import io.pult.api.DeviceInfo;
import io.pult.api.PultException;
import java.util.List;
import java.util.Optional;

/**
 * Knows which controller has which device, for a {@link Facility}. It never carries a request.
 * Implementations are safe for any thread, and each method returns within their timeout.
 */
public interface DeviceDirectory extends AutoCloseable {
  /**
   * Where a device is.
   *
   * @param address the controller's, as {@link PultClient#builder} takes it
   * @param report what the controller said of the device, if the directory has asked it directly
   */
  record Location(
      String device,
      String model,
      String controller,
      String address,
      Optional<DeviceInfo> report) {}

  /**
   * What a directory knows.
   *
   * @param problems why it may be incomplete or old, such as a controller that does not answer
   */
  record Listing(List<Location> locations, List<PultException> problems) {
    public Listing {
      locations = List.copyOf(locations);
      problems = List.copyOf(problems);
    }
  }

  /**
   * Every place of one device, whose name is in upper case. A name that is known is answered at
   * once; for another the source is asked anew.
   */
  Listing find(String device);

  /** Every device, after asking the source anew. */
  Listing list();

  /** Every device that is known now. It does not wait. */
  Listing known();

  @Override
  void close();
}
