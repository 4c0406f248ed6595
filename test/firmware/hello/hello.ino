#include <TestLcd.h>

ParallelLcd lcd({12, NOT_WIRED, 11, NOT_WIRED, {NOT_WIRED, NOT_WIRED, NOT_WIRED, NOT_WIRED, 5, 4, 3, 2}});

struct Reading {
  int celsius;
  float volts;
  char unit[4];
};

Reading reading = {-7, 3.25, "deg"};
unsigned turns = 0;

void showReading(uint8_t row) {
  lcd.setCursor(0, row);
  lcd.print(reading.celsius++);
  lcd.print(reading.unit);
}

void setup() {
  lcd.begin();
  lcd.print("Hello, AVR");
  showReading(1);
}

void loop() {
  lcd.setCursor(10, 1);
  lcd.print(turns);
  turns++;
  delay(1000);
}
