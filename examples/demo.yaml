# Every model on simulated hardware: `pult demo` serves this file.
# A simulator's front panel is a device of its own, NAME_SIM.
controller: demo

# The software pulse centre plays these accelerators in turn, for the magnet.
timing: {supercycle: [0, 1, 2, 3], pulse: 50ms}

links:
  mil:   {url: "sim:mil"}
  # A workcell line has one profile, so its four models need three lines.
  memory:   {url: "sim:workcell"}
  stations: {url: "sim:workcell", duplex: half}
  io:       {url: "sim:workcell"}
  twowire:  {url: "sim:two-wire", poll-period: 100ms}
  track: {url: "sim:xpressnet"}

devices:
  IPSBOX1C: {model: IPS, link: mil, address: 0x1C}
  MAGNET1:  {model: MAGNET, link: mil, address: 0x20, active: [0, 1, 2, 3], warning-above: 450, alarm-above: 490}

  MEM1:  {model: MEMORY, link: memory, address: 0}
  TERM1: {model: TERMINAL, link: stations, address: 0}
  XY1:   {model: XYTABLE, link: stations, address: 11}
  DIO1:  {model: DIGITALIO, link: io, address: 20}

  ANALOG1: {model: ANALOG, link: twowire, address: 0x41, patch: patches/oscillator.yaml}
  NODE1:   {model: TWOWIRE, link: twowire, address: 0x31}
  NODE2:   {model: TWOWIRE, link: twowire, address: 0x32}

  RAIL: {model: XPRESSNET, link: track}
  LOK1: {model: LOCO, link: track, address: 1, steps: 128}
  LOK2: {model: LOCO, link: track, address: 2, steps: 128}
  W1:   {model: TURNOUT, link: track, address: 4, straight-output: 1}
  W2:   {model: TURNOUT, link: track, address: 5, straight-output: 1}
  W3:   {model: TURNOUT, link: track, address: 3, straight-output: 1}
  EK1:  {model: UNCOUPLER, link: track, address: 7}
  EK2:  {model: UNCOUPLER, link: track, address: 6}

# `pult history` and the console's trends read these back.
archive:
  keep: 7d
  size: 100MB
  properties:
    - {device: MAGNET1, property: "CURRENT?", vacc: [0, 1, 2, 3]}
    - {device: "LOK*", property: SPEED}
    - {device: "*", property: STATUS}
