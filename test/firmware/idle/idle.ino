// A menu whose glass is still between presses of D7. Page 2 shows how long the board has been on.
// After 20 s with no press, page 3 goes back to page 0, and page 4 ignores the next press.
// With CLOCK defined, every page shows the seconds.
#include <TestLcd.h>

ParallelLcd lcd({12, NOT_WIRED, 11, NOT_WIRED, {NOT_WIRED, NOT_WIRED, NOT_WIRED, NOT_WIRED, 5, 4, 3, 2}});

int page = 0;
unsigned long pressedMs = 0;

void setup() {
  pinMode(7, INPUT_PULLUP);
  lcd.begin();
}

void loop() {
  bool isTimedOut = millis() - pressedMs > 20000;
  if (digitalRead(7) == LOW) {
    if (page != 4 || !isTimedOut) page++;
    pressedMs = millis();
    while (digitalRead(7) == LOW) delay(10);
  } else if (page == 3 && isTimedOut) {
    page = 0;
  }
  lcd.setCursor(0, 0);
  lcd.print("Page ");
  lcd.print(page);
  lcd.setCursor(0, 1);
#ifdef CLOCK
  lcd.print(millis() / 1000);
#else
  if (page == 2) lcd.print(pressedMs / 1000);
  else lcd.print("  ");
#endif
  delay(100);
}
