// A small Arduino library for the tests, shaped like the ones that people use.
#pragma once
#include <Arduino.h>

class TestLcd : public Print {
public:
  void begin();
  void clear();
  void setCursor(uint8_t column, uint8_t row);
  void command(uint8_t byte);
  size_t write(uint8_t byte) override;
  using Print::write;

protected:
  virtual void prepare() = 0;
  // The high four bits of `lines` are DB7-4.
  virtual void strobe(bool rs, uint8_t lines) = 0;
  virtual void waitUntilReady(unsigned microseconds);

  bool eightBit = false;
  bool twoControllers = false;
  // A bit for each enable line in use.
  uint8_t selected = 1;

private:
  void send(bool rs, uint8_t byte);
};

const uint8_t NOT_WIRED = 255;

struct LcdPins {
  uint8_t rs, rw, e, e2;
  // From DB0; the first four are NOT_WIRED on a 4-bit bus.
  uint8_t data[8];
};

// Polls the busy flag when R/W is wired.
class ParallelLcd : public TestLcd {
public:
  explicit ParallelLcd(const LcdPins &wired) : pins(wired) {}
  uint8_t read(bool rs);

protected:
  void prepare() override;
  void strobe(bool rs, uint8_t lines) override;
  void waitUntilReady(unsigned microseconds) override;

private:
  void setEnables(uint8_t level);
  void setDataMode(uint8_t mode);
  uint8_t sample();

  LcdPins pins;
};

// Sets the display up before main runs, as some libraries do.
class EagerLcd : public ParallelLcd {
public:
  explicit EagerLcd(const LcdPins &wired);
};
