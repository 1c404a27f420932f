package io.pult.server.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import org.junit.jupiter.api.Test;

class PlacesTest {
  @Test
  void oneMachineCannotTakeEveryPlaceButLoopbackCan() throws IOException {
    InetAddress one = InetAddress.getByAddress(new byte[] {(byte) 192, 0, 2, 1});
    InetAddress other = InetAddress.getByAddress(new byte[] {(byte) 192, 0, 2, 2});
    Places places = new Places("the port", 4, 1);
    assertThat(places.take(one)).isEmpty();
    assertThat(places.take(one).orElseThrow())
        .hasMessage("192.0.2.1 has 1 connections, which is the limit for one machine");
    assertThat(places.take(other)).isEmpty();
    assertThat(places.take(InetAddress.getLoopbackAddress())).isEmpty();
    assertThat(places.take(InetAddress.getLoopbackAddress())).isEmpty();
    assertThat(places.take(InetAddress.getLoopbackAddress())).isPresent();
    places.give(one);
    assertThat(places.take(one)).isEmpty();
  }
}
