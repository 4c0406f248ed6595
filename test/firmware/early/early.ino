#include <TestLcd.h>

EagerLcd lcd({12, NOT_WIRED, 11, NOT_WIRED, {NOT_WIRED, NOT_WIRED, NOT_WIRED, NOT_WIRED, 5, 4, 3, 2}});

void setup() {
  lcd.print("Early");
}

void loop() {}
