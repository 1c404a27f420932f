# Every model on simulated hardware: `pult demo` serves this file.
# A simulator's front panel is a device of its own, NAME_SIM.
controller: demo

links:
  mil:   {url: "sim:mil"}

devices:
  IPSBOX1C: {model: IPS, link: mil, address: 0x1C}
