package io.pult.client;

import io.pult.api.ControllerReport;
import io.pult.api.DeviceDescription;
import io.pult.api.DeviceInfo;
import io.pult.api.DeviceReport;
import io.pult.api.Names;
import io.pult.api.Selector;
import io.pult.api.TraceEntry;
import io.pult.api.config.ConfigException;
import io.pult.api.config.TextFile;
import io.pult.api.internal.Identity;
import io.pult.api.internal.Pem;
import io.pult.api.internal.Tls;
import io.pult.proto.internal.Descriptions;
import io.pult.proto.internal.Protocol;
import io.pult.proto.internal.Reports;
import io.pult.proto.internal.Wire;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A connection to one controller, which renews itself until it is closed. Safe for any thread.
 *
 * <pre>{@code
 * try (PultClient client = PultClient.connect("127.0.0.1:7410")) {
 *   client.property("MAGNET1", "CURRENTS").vacc(2).write(120.0);
 *   client.property("LOK1", "SPEED").subscribe(update -> System.out.println(update.reading()));
 * }
 * }</pre>
 *
 * <p>Every request ends once, by its deadline, with a result or a {@link PultException}, and is
 * never sent twice. While there is no connection it fails at once with {@link
 * NoConnectionException}.
 *
 * <p>Futures complete on the thread that reads the connection, so keep what depends on them short,
 * and never wait there for another future. Listeners have threads of their own and may be slow.
 */
public final class PultClient implements AutoCloseable {
  public static final String DEFAULT_ADDRESS = "127.0.0.1:" + Protocol.DEFAULT_PORT;
  public static final Duration DEFAULT_TIMEOUT =
      Duration.ofNanos(1000 * Protocol.DEFAULT_TIMEOUT_MICROS);

  private final Connector connector;
  private final long timeoutNanos;

  private PultClient(Settings settings) {
    connector = Connector.start(settings);
    timeoutNanos = settings.timeoutNanos();
  }

  /** Connects with the default settings; see {@link #builder} and {@link Builder#connect}. */
  public static PultClient connect(String address) {
    return builder(address).connect();
  }

  /**
   * Begins the settings of a client.
   *
   * @param address {@code HOST}, {@code HOST:PORT} or {@code [IPV6]:PORT}
   * @throws IllegalArgumentException if it is none of these
   */
  public static Builder builder(String address) {
    return new Builder(Address.parse(address));
  }

  /** A property to read, write, call or subscribe to. Nothing is sent yet; names ignore case. */
  public RemoteProperty property(String device, String property) {
    return new RemoteProperty(connector, new Target(device, property), Selector.NONE, timeoutNanos);
  }

  /** Begins a set of requests that travel together. */
  public Batch batch() {
    return new Batch(connector);
  }

  public List<DeviceInfo> list() {
    return connector.call(listing());
  }

  public CompletableFuture<List<DeviceInfo>> listAsync() {
    return connector.callAsync(listing());
  }

  public DeviceDescription describe(String device) {
    return connector.call(description(device));
  }

  public CompletableFuture<DeviceDescription> describeAsync(String device) {
    return connector.callAsync(description(device));
  }

  /** The controller's links and clients. */
  public ControllerReport inspect() {
    return connector.call(report());
  }

  public CompletableFuture<ControllerReport> inspectAsync() {
    return connector.callAsync(report());
  }

  /** A device's errors, EQM times and owners. */
  public DeviceReport inspect(String device) {
    return connector.call(report(device));
  }

  public CompletableFuture<DeviceReport> inspectAsync(String device) {
    return connector.callAsync(report(device));
  }

  /**
   * Follows a link's traffic, and returns once the controller has agreed. Entries lost to a slow
   * listener or with the connection are told by an entry of kind NOTE.
   */
  public Subscription trace(String link, Consumer<TraceEntry> listener) {
    return connector.open(new TraceStream(connector, link, listener), timeoutNanos);
  }

  /** The present connection; empty while it is lost. Ownership ends with each connection. */
  public Optional<ConnectionInfo> connection() {
    return connector.info();
  }

  /**
   * How often a new connection has replaced a lost one. Whoever owned something then has lost it.
   */
  public long reconnects() {
    return connector.reconnects.get();
  }

  /** Ends all subscriptions, open requests and ownership. It waits a second at most. */
  @Override
  public void close() {
    connector.close();
  }

  private Pending<List<DeviceInfo>> listing() {
    return Pending.of(
        "the device list",
        timeoutNanos,
        Wire.Request.newBuilder().setList(Wire.Empty.getDefaultInstance()),
        Wire.Reply.KindCase.DEVICES,
        reply -> Descriptions.decode(reply.getDevices()));
  }

  private Pending<DeviceDescription> description(String device) {
    return Pending.of(
        device,
        timeoutNanos,
        Wire.Request.newBuilder().setDescribe(device),
        Wire.Reply.KindCase.DESCRIPTION,
        reply -> Descriptions.decode(reply.getDescription()));
  }

  private Pending<ControllerReport> report() {
    return Pending.of(
        "the controller's report",
        timeoutNanos,
        Wire.Request.newBuilder().setInspectController(Wire.Empty.getDefaultInstance()),
        Wire.Reply.KindCase.CONTROLLER_REPORT,
        reply -> Reports.decode(reply.getControllerReport()));
  }

  private Pending<DeviceReport> report(String device) {
    return Pending.of(
        device,
        timeoutNanos,
        Wire.Request.newBuilder().setInspectDevice(device),
        Wire.Reply.KindCase.DEVICE_REPORT,
        reply -> Reports.decode(reply.getDeviceReport()));
  }

  /** The settings of a client. */
  public static final class Builder {
    private static final int MAX_TOKEN = 1024;

    private final Address address;
    private String name = "java";
    private String token = "";
    private boolean clearToken;
    private boolean tls;
    private final List<X509Certificate> trusted = new ArrayList<>();
    private @Nullable Identity identity;
    private long timeoutNanos = Settings.NO_TIMEOUT_GIVEN;

    private Builder(Address address) {
      this.address = address;
    }

    /** What others see as the owner of what this client holds: 1 to 64 characters. */
    public Builder name(String name) {
      if (name.isEmpty() || name.length() > Protocol.MAX_CLIENT_NAME) {
        throw new IllegalArgumentException(
            "a client's name has 1 to "
                + Protocol.MAX_CLIENT_NAME
                + " characters, unlike "
                + Names.quote(name));
      }
      this.name = name;
      return this;
    }

    /** The token for a controller with access control. To another machine it goes only over TLS. */
    public Builder token(String token) {
      if (token.length() > MAX_TOKEN || !token.chars().allMatch(c -> c >= ' ' && c <= '~')) {
        throw new IllegalArgumentException(
            "a token is one line of up to " + MAX_TOKEN + " ASCII characters");
      }
      this.token = token;
      return this;
    }

    /** Takes the token from a file that holds nothing else; throws {@link ConfigException}. */
    public Builder tokenFile(Path file) {
      String text = TextFile.read(file).strip();
      if (text.isEmpty()) {
        throw new ConfigException(file.toString(), 0, "the file holds no token");
      }
      try {
        return token(text);
      } catch (IllegalArgumentException e) {
        throw new ConfigException(file.toString(), 0, String.valueOf(e.getMessage()));
      }
    }

    /** Lets the token go to another machine without TLS, where anybody on the way can read it. */
    public Builder allowTokenInClear() {
      clearToken = true;
      return this;
    }

    /**
     * Uses TLS. The controller's certificate must be for the host in the address, and come from an
     * authority of the Java installation unless {@link #trust} names others.
     */
    public Builder tls() {
      tls = true;
      return this;
    }

    /** Uses TLS, trusting the certificates of a PEM file; throws {@link ConfigException}. */
    public Builder trust(Path certificates) {
      trusted.addAll(Pem.certificates(certificates));
      return tls();
    }

    /**
     * Uses TLS, and logs in with a certificate and its key, both PEM; throws {@link
     * ConfigException}.
     */
    public Builder certificate(Path certificate, Path key) {
      identity = new Identity(certificate, key);
      return tls();
    }

    /**
     * The time that connecting and each request may take: above zero, 10 minutes at most. Without
     * it that is 5 s, or what a model declares for its property.
     */
    public Builder timeout(Duration timeout) {
      timeoutNanos = Settings.checkTimeout(timeout);
      return this;
    }

    /**
     * Connects and says hello.
     *
     * @throws NoConnectionException if no controller answers in time
     * @throws PultException if one answers and refuses, as with DENIED or OVERLOADED
     */
    public PultClient connect() {
      Credentials credentials =
          new Credentials(
              token, tls ? Tls.context(identity, trusted) : null, identity != null, clearToken);
      return new PultClient(new Settings(address, name, credentials, timeoutNanos));
    }
  }
}
