# Every model on simulated hardware: `pult demo` serves this file.
# A simulator's front panel is a device of its own, NAME_SIM.
controller: demo

links:
  mil:   {url: "sim:mil"}
  # A workcell line has one profile, so its four models need three lines.
  memory:   {url: "sim:workcell"}
  stations: {url: "sim:workcell", duplex: half}
  io:       {url: "sim:workcell"}

devices:
  IPSBOX1C: {model: IPS, link: mil, address: 0x1C}

  MEM1:  {model: MEMORY, link: memory, address: 0}
  TERM1: {model: TERMINAL, link: stations, address: 0}
  XY1:   {model: XYTABLE, link: stations, address: 11}
  DIO1:  {model: DIGITALIO, link: io, address: 20}
