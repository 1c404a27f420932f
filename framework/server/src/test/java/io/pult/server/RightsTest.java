package io.pult.server;

import static io.pult.server.Loopback.patiently;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pult.api.Action;
import io.pult.api.ControllerReport;
import io.pult.api.ErrorCode;
import io.pult.api.Names;
import io.pult.api.PropertyInfo;
import io.pult.api.PultException;
import io.pult.api.Reading;
import io.pult.api.Value;
import io.pult.client.Batch;
import io.pult.client.PultClient;
import io.pult.client.RemoteProperty;
import io.pult.proto.internal.Wire;
import io.pult.runtime.Limits;
import io.pult.runtime.access.AccessPolicy;
import io.pult.runtime.access.Grant;
import io.pult.runtime.access.Role;
import io.pult.runtime.access.Security;
import io.pult.runtime.access.Tokens;
import io.pult.runtime.access.User;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RightsTest {
  private static final Map<String, String> ROLES =
      Map.of(
          "nobody", "",
          "viewer", "read *",
          "leveller", "read R1.LEVEL,write R1.LEVEL,write R1.COPYSET,call R1.INIT,call R1.RESET",
          "pulser", "write R1.CURRENT,write R1.COPYSET,read R1.STEPS,write R1.STEPS",
          "chief", "read *,write *,call *");

  private final Loopback loopback =
      new Loopback(Limits.DEFAULT.withLease(Duration.ofMinutes(5)), policy(), builder -> builder);

  @AfterEach
  void close() throws Exception {
    loopback.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"nobody", "viewer"})
  void withoutTheRightNoFormOfAnyPropertyChangesAnythingAloneOrInABatch(String user) {
    loopback.set("TURN", Value.of(5));
    PultClient client = login(user);
    PultClient chief = login("chief");
    List<PropertyInfo> forms = chief.describe("R1").properties();
    List<Reading> before = table(chief, forms);
    Batch batch = client.batch();
    List<CompletableFuture<?>> batched = new ArrayList<>();
    for (PropertyInfo form : forms) {
      RemoteProperty property = client.property("R1", form.name()).vacc(1);
      if (form.propertyClass().isWrite()) {
        assertDenied(() -> property.write(form.data().zero()));
        batched.add(batch.write(property, form.data().zero()));
      } else if (!form.propertyClass().isRead()) {
        assertDenied(property::call);
        batched.add(batch.call(property));
      } else if (form.consuming()) {
        assertDenied(property::read);
        assertDenied(() -> property.subscribe(update -> {}));
        batched.add(batch.read(property));
      }
    }
    batch.send();
    assertThat(batched)
        .hasSizeGreaterThan(15)
        .allSatisfy(
            end ->
                assertThat(end.handle((done, failure) -> ((PultException) failure).code()).join())
                    .isEqualTo(ErrorCode.DENIED));
    assertThat(table(chief, forms)).isEqualTo(before);
    assertThat(loopback.rig.speeds).isEmpty();
    assertThat(loopback.rig.held).isNotDone();
    assertThat(chief.inspect("R1").holdings()).isEmpty();
    assertThat(chief.property("R1", "STEPS").read().value().asLong()).isEqualTo(5);
  }

  @Test
  void aClientWithoutRightsLearnsNothingOfDevicesLinksOrOtherClients() {
    login("chief");
    PultClient client = login("nobody");
    assertThat(client.list()).isEmpty();
    assertThat(client.inspect().links()).isEmpty();
    assertThat(client.inspect().clients())
        .extracting(ControllerReport.ClientInfo::user)
        .containsExactly("nobody");
    for (String name : List.of("R1", "R2")) {
      List<ThrowingCallable> requests =
          List.of(
              () -> client.describe(name),
              () -> client.inspect(name),
              () -> client.property(name, "LEVEL").read(),
              () -> client.property(name, "LEVLE").write(1),
              () -> client.property(name, "LEVEL").subscribe(update -> {}));
      requests.forEach(
          request ->
              assertThatThrownBy(request)
                  .hasMessage("user nobody has no right to a device '" + name + "'"));
    }
    assertDenied(() -> client.trace("bus", entry -> {}));
    assertDenied(() -> client.trace("none", entry -> {}));
  }

  @Test
  void anotherClientsHandleGrantsNothingAndNamesNothing() throws IOException {
    login("chief").property("R1", "LEVEL").write(3);
    RawClient raw = loopback.socket();
    raw.send(
        RawClient.request(1).setHello(Wire.Hello.newBuilder().setVersion(1).setToken("nobody")));
    assertThat(raw.next().hasWelcome()).isTrue();
    Wire.Access.Builder first =
        Wire.Access.newBuilder().setHandle(1).setValue(Wire.Value.newBuilder().setInteger(9));
    raw.send(
        RawClient.request(2).setWrite(first),
        RawClient.request(3).setRead(first),
        RawClient.request(4).setCall(first),
        RawClient.request(5).setSubscribe(Wire.Subscribe.newBuilder().setProperty(first)),
        RawClient.request(6).setWrite(first.setNotAfterMicros(1)));
    for (int i = 0; i < 5; i++) {
      assertThat(raw.next().getError().getMessage())
          .isEqualTo("user nobody has no right to this device");
    }
    assertThat(login("viewer").property("R1", "LEVEL").read().value().asLong()).isEqualTo(3);
  }

  @Test
  void requestsBehindARefusedHelloAreNotServed() throws IOException {
    for (String token : List.of("", "guess")) {
      RawClient raw = loopback.socket();
      raw.send(
          RawClient.request(1).setHello(Wire.Hello.newBuilder().setVersion(1).setToken(token)),
          RawClient.request(2).setCall(RawClient.access("HOLD")));
      assertThat(raw.lastWords()).startsWith("DENIED: ").doesNotContain("guess");
    }
    login("chief").property("R1", "LONG").call();
    assertThat(loopback.rig.held).isNotDone();
  }

  @Test
  void aRightToOnePropertyReachesNoOther() {
    PultClient client = login("leveller");
    client.property("r1", "level").write(4);
    assertThat(client.property("R1", "LEVEL").read().value().asLong()).isEqualTo(4);
    assertThatThrownBy(() -> client.property("R1", "SPEED").write(1))
        .hasMessage("user leveller may not write SPEED of R1");
    assertDenied(() -> client.property("R1", "SPEED").read());
    assertDenied(() -> client.property("R1", "SPEED").subscribe(update -> {}));
    assertDenied(() -> client.trace("bus", entry -> {}));
    assertDenied(() -> client.inspect("R1"));
    assertThat(client.inspect().links())
        .extracting(ControllerReport.LinkInfo::url)
        .containsExactly("");
  }

  @Test
  void initAndCopySetNeedTheRightToWriteWhatTheyChange() {
    PultClient client = login("leveller");
    assertThatThrownBy(() -> client.property("R1", "INIT").call())
        .hasMessageStartingWith(
            "user leveller may not call INIT of R1: it changes what they may not write");
    assertThatThrownBy(() -> client.property("R1", "COPYSET").vacc(1).write(0))
        .hasMessageEndingWith("such as CURRENT");
    client.property("R1", "RESET").call();
    login("pulser").property("R1", "COPYSET").vacc(1).write(0);
    login("chief").property("R1", "INIT").call();
  }

  @Test
  void aConsumingReadNeedsTheRightToWriteToo() {
    loopback.set("TURN", Value.of(2));
    assertThatThrownBy(() -> login("viewer").property("R1", "STEPS").read())
        .hasMessageContaining("reading takes its value away");
    assertThat(login("pulser").property("R1", "STEPS").read().value().asLong()).isEqualTo(2);
  }

  @Test
  void aViewerMayFollowEverything() {
    PultClient client = login("viewer");
    List<Object> seen = new CopyOnWriteArrayList<>();
    client.trace("bus", seen::add);
    loopback.set("SPEED", Value.of(1));
    patiently().until(() -> !seen.isEmpty());
    assertThat(client.inspect("R1").eqms()).isNotEmpty();
    assertThat(client.inspect().links())
        .extracting(ControllerReport.LinkInfo::url)
        .containsExactly("rig:");
    assertThatThrownBy(() -> client.describe("R2"))
        .hasMessage("there is no device 'R2'; did you mean R1?");
  }

  private static List<Reading> table(PultClient client, List<PropertyInfo> forms) {
    return forms.stream()
        .filter(
            form ->
                form.propertyClass().isRead()
                    && forms.stream().filter(other -> other.name().equals(form.name())).count()
                        == 2)
        .map(form -> client.property("R1", form.name()).vacc(1).read())
        .toList();
  }

  private static void assertDenied(ThrowingCallable request) {
    assertThatThrownBy(request)
        .isInstanceOfSatisfying(
            PultException.class,
            refusal ->
                assertThat(refusal.code()).as(refusal.getMessage()).isEqualTo(ErrorCode.DENIED));
  }

  private PultClient login(String user) {
    return loopback.own(
        PultClient.builder("127.0.0.1:" + loopback.server.address().getPort())
            .token(user)
            .timeout(Loopback.PATIENCE)
            .connect());
  }

  /** Each user has one role, and their name for a token. */
  private static Security policy() {
    List<User> users = new ArrayList<>();
    ROLES.forEach(
        (name, rights) -> {
          List<Grant> grants =
              Stream.of(rights.split(",", -1))
                  .filter(right -> !right.isEmpty())
                  .map(right -> right.split(" ", -1))
                  .map(words -> Grant.parse(Action.valueOf(Names.upper(words[0])), words[1]))
                  .toList();
          users.add(
              new User(
                  name,
                  List.of(new Role(name, grants)),
                  List.of(Tokens.hash(name)),
                  Optional.empty()));
        });
    return Security.DEFAULT.withAccess(new AccessPolicy(List.of(), users, List.of()));
  }
}
