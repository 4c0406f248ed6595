#include "TestLcd.h"

void TestLcd::begin() {
  prepare();
  selected = twoControllers ? 3 : 1;
  for (uint8_t reset = 0; reset < 3; reset++) {
    strobe(false, 0x30);
    delayMicroseconds(4500);
  }
  if (!eightBit) {
    strobe(false, 0x20);
    delayMicroseconds(100);
  }
  command(eightBit ? 0x38 : 0x28);
  command(0x0C);
  command(0x06);
  clear();
}

void TestLcd::clear() {
  selected = twoControllers ? 3 : 1;
  command(0x01);
  selected = 1;
}

void TestLcd::setCursor(uint8_t column, uint8_t row) {
  if (twoControllers) selected = row < 2 ? 1 : 2;
  else if (row >= 2) column += 20;
  command(0x80 | ((row & 1) * 0x40 + column));
}

void TestLcd::command(uint8_t byte) {
  send(false, byte);
  waitUntilReady(byte < 4 ? 2300 : 70);
}

size_t TestLcd::write(uint8_t byte) {
  send(true, byte);
  waitUntilReady(70);
  return 1;
}

void TestLcd::waitUntilReady(unsigned microseconds) { delayMicroseconds(microseconds); }

void TestLcd::send(bool rs, uint8_t byte) {
  strobe(rs, byte);
  if (!eightBit) strobe(rs, byte << 4);
}

void ParallelLcd::prepare() {
  eightBit = pins.data[0] != NOT_WIRED;
  twoControllers = pins.e2 != NOT_WIRED;
  const uint8_t controls[] = {pins.rs, pins.rw, pins.e, pins.e2};
  for (uint8_t pin : controls)
    if (pin != NOT_WIRED) pinMode(pin, OUTPUT);
  setDataMode(OUTPUT);
}

void ParallelLcd::strobe(bool rs, uint8_t lines) {
  digitalWrite(pins.rs, rs);
  for (uint8_t bit = eightBit ? 0 : 4; bit < 8; bit++) digitalWrite(pins.data[bit], lines >> bit & 1);
  setEnables(HIGH);
  setEnables(LOW);
}

void ParallelLcd::waitUntilReady(unsigned microseconds) {
  if (pins.rw == NOT_WIRED || selected == 3) delayMicroseconds(microseconds);
  else
    while (read(false) & 0x80) continue;
}

uint8_t ParallelLcd::read(bool rs) {
  setDataMode(INPUT);
  digitalWrite(pins.rs, rs);
  digitalWrite(pins.rw, HIGH);
  uint8_t byte = sample();
  if (!eightBit) byte |= sample() >> 4;
  digitalWrite(pins.rw, LOW);
  setDataMode(OUTPUT);
  return byte;
}

uint8_t ParallelLcd::sample() {
  uint8_t lines = 0;
  setEnables(HIGH);
  for (uint8_t bit = eightBit ? 0 : 4; bit < 8; bit++) lines |= digitalRead(pins.data[bit]) << bit;
  setEnables(LOW);
  return lines;
}

void ParallelLcd::setEnables(uint8_t level) {
  if (selected & 1) digitalWrite(pins.e, level);
  if (selected & 2) digitalWrite(pins.e2, level);
}

void ParallelLcd::setDataMode(uint8_t mode) {
  for (uint8_t bit = eightBit ? 0 : 4; bit < 8; bit++) pinMode(pins.data[bit], mode);
}

EagerLcd::EagerLcd(const LcdPins &wired) : ParallelLcd(wired) { begin(); }
