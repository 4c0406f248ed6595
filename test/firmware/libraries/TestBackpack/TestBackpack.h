// The test library's display on a PCF8574.
#pragma once
#include <TestLcd.h>
#include <Wire.h>

// The port of each line, and the ports' levels that light the backlight.
struct BackpackMap {
  uint8_t rs, rw, e, d4, lit;
};

class BackpackLcd : public TestLcd {
public:
  BackpackLcd(uint8_t at, const BackpackMap &ports) : address(at), map(ports) {}

  uint8_t read(bool rs) {
    uint8_t byte = 0;
    uint8_t idle = map.lit | rs << map.rs | 1 << map.rw | 0xF << map.d4;
    for (uint8_t half = 0; half < 2; half++) {
      put(idle);
      put(idle | 1 << map.e);
      Wire.requestFrom(address, uint8_t(1));
      byte = byte << 4 | (Wire.read() >> map.d4 & 0xF);
      put(idle);
    }
    return byte;
  }

  void put(uint8_t ports) {
    Wire.beginTransmission(address);
    Wire.write(ports);
    Wire.endTransmission();
  }

protected:
  void prepare() override {
    Wire.begin();
    put(map.lit);
  }

  void strobe(bool rs, uint8_t lines) override {
    uint8_t ports = map.lit | rs << map.rs | (lines >> 4) << map.d4;
    put(ports);
    put(ports | 1 << map.e);
    put(ports);
  }

private:
  uint8_t address;
  BackpackMap map;
};
