controller: HEATER

links:
  mil: {url: "sim:mil"}   # on site: etherbone://HOST:PORT

devices:
  HEATER1: {model: HEATER, link: mil, address: 0x10}
