// One sketch for every wiring; the build defines which.
#include <TestBackpack.h>
#include <TestLcd.h>

#define NC NOT_WIRED
#if defined(BACKPACK)
BackpackLcd lcd(ADDRESS, {BACKPACK});
#elif defined(EIGHT_BIT)
ParallelLcd lcd({A0, A1, A2, NC, {2, 3, 4, 5, 6, 7, 8, 9}});
#elif defined(TWO_CONTROLLERS)
ParallelLcd lcd({7, NC, 9, 8, {NC, NC, NC, NC, 3, 4, 5, 6}});
#else
ParallelLcd lcd({12, 10, 11, NC, {NC, NC, NC, NC, 5, 4, 3, 2}});
#endif

void setup() {
  lcd.begin();
  lcd.print("Wired up and well");
  lcd.setCursor(2, 3);
  lcd.print("the last row");
#ifndef TWO_CONTROLLERS
  lcd.setCursor(1, 0);
  char second = lcd.read(true);
  lcd.setCursor(0, 1);
  lcd.print("read back ");
  lcd.print(second);
#endif
}

void loop() {}
