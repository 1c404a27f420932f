package io.pult.links.mil.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The bytes are laid out by hand, from the record format of Etherbone version 1. */
class EtherboneCodecTest {
  private static byte[] hex(String text) {
    return HexFormat.of().parseHex(text.replace(" ", ""));
  }

  private static DataInput stream(String text) {
    return new DataInputStream(new ByteArrayInputStream(hex(text)));
  }

  @Test
  void theProbeOffers32BitAddressesAndData() throws IOException {
    assertThat(EtherboneCodec.probe(0x86)).isEqualTo(hex("4E6F1144 00000086"));
    EtherboneCodec.readProbeResponse(stream("4E6F1244 00000086"), 0x86);
    EtherboneCodec.readProbeResponse(stream("4E6F16FF 00000086"), 0x86);
  }

  @Test
  void aPeerOfAnotherKindIsNamed() {
    assertThatThrownBy(() -> EtherboneCodec.readProbeResponse(stream("5353482D 322E302D"), 0x86))
        .hasMessageContaining("no Etherbone slave");
    assertThatThrownBy(() -> EtherboneCodec.readProbeResponse(stream("4E6F1288 00000086"), 0x86))
        .hasMessageContaining("32-bit");
  }

  @Test
  void aCycleEndsWithAReadOfTheErrorRegister() {
    assertThat(
            EtherboneCodec.cycle(
                List.of(Access.write(0x9000, 4, 0xFD20), Access.read(0x9008, 4)), 0x8000))
        .isEqualTo(
            hex(
                "A00F0100 00009000 0000FD20"
                    + "A00F0001 00008000 00009008"
                    + "E80F0001 00008001 00000004"));
  }

  @Test
  void halfWordsTakeTheLanesOfABigEndianBus() throws IOException {
    assertThat(
            EtherboneCodec.cycle(
                List.of(Access.write(0x800, 2, 0xFD20), Access.write(0x802, 2, 0x111C)), 0x8002))
        .startsWith(hex("A00C0100 00000800 FD200000" + "A0030100 00000802 0000111C"));
    assertThat(
            EtherboneCodec.readAnswer(
                stream(
                    "060C0100 00008000 ABCD1111"
                        + "06030100 00008000 2222EF01"
                        + "0E0F0100 00008001 00000000"),
                List.of(Access.read(0x800, 2), Access.read(0x802, 2)),
                0x8000))
        .containsExactly(0xABCD, 0xEF01);
  }

  @Test
  void writesMayBeAnsweredWithPaddingOrNothing() throws IOException {
    List<Access> operations = List.of(Access.write(0, 4, 1), Access.read(4, 4));
    for (String padding : List.of("", "00000000 00000000 060F0000")) {
      assertThat(
              EtherboneCodec.readAnswer(
                  stream(padding + "060F0100 00008000 0000002A" + "0E0F0100 00008001 FFFFFFFC"),
                  operations,
                  0x8000))
          .containsExactly(0, 42);
    }
  }

  @Test
  void anErrorBitNamesItsOperation() {
    List<Access> operations = List.of(Access.write(0x10, 4, 1), Access.write(0x20, 4, 1));
    assertThatThrownBy(
            () ->
                EtherboneCodec.readAnswer(stream("0E0F0100 00008001 00000002"), operations, 0x8000))
        .hasMessage("Wishbone error at the write of address 0x00000010");
  }

  @Test
  void anAnswerToAnotherCycleIsRefused() {
    assertThatThrownBy(
            () ->
                EtherboneCodec.readAnswer(stream("0E0F0100 00008001 00000000"), List.of(), 0x8002))
        .hasMessageContaining("nothing that was asked");
    assertThatThrownBy(
            () -> EtherboneCodec.readAnswer(stream("00000000".repeat(200)), List.of(), 0x8002))
        .hasMessageContaining("only empty records");
  }
}
