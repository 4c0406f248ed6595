// A keypad that is scanned by hand, and a button.
#include <TestLcd.h>

ParallelLcd lcd({12, NOT_WIRED, 11, NOT_WIRED, {NOT_WIRED, NOT_WIRED, NOT_WIRED, NOT_WIRED, 5, 4, 3, 2}});

const byte rowPins[] = {6, 7, 8, 9};
const byte columnPins[] = {14, 15, 16};
const char keys[4][3] = {{'1', '2', '3'}, {'4', '5', '6'}, {'7', '8', '9'}, {'*', '0', '#'}};
const byte button = 10;

char scan() {
  char found = '-';
  for (byte row = 0; row < 4; row++) {
    digitalWrite(rowPins[row], LOW);
    for (byte column = 0; column < 3; column++) {
      if (digitalRead(columnPins[column]) == LOW) found = keys[row][column];
    }
    digitalWrite(rowPins[row], HIGH);
  }
  return found;
}

void setup() {
  lcd.begin();
  for (byte row = 0; row < 4; row++) {
    digitalWrite(rowPins[row], HIGH);
    pinMode(rowPins[row], OUTPUT);
  }
  for (byte column = 0; column < 3; column++) pinMode(columnPins[column], INPUT_PULLUP);
  pinMode(button, INPUT_PULLUP);
}

void loop() {
  lcd.setCursor(0, 0);
  lcd.print(digitalRead(button) ? "Locked" : "Open  ");
  lcd.setCursor(0, 1);
  lcd.print(scan());
  delay(100);
}
