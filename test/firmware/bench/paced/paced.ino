// Spends nearly all its time in delay(), which keeps reading timer 0.
#include <TestLcd.h>

ParallelLcd lcd({12, NOT_WIRED, 11, NOT_WIRED, {NOT_WIRED, NOT_WIRED, NOT_WIRED, NOT_WIRED, 5, 4, 3, 2}});
unsigned long turns = 0;

void setup() {
  lcd.begin();
}

void loop() {
  lcd.setCursor(0, 0);
  lcd.print("Turn ");
  lcd.print(turns++);
  delay(250);
}
