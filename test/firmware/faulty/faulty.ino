#include <TestLcd.h>

ParallelLcd lcd({12, NOT_WIRED, 11, NOT_WIRED, {NOT_WIRED, NOT_WIRED, NOT_WIRED, NOT_WIRED, 5, 4, 3, 2}});

void __attribute__((noinline)) greet() {
  lcd.println("Ready");
}

void setup() {
  Serial.begin(9600);
  pinMode(7, INPUT_PULLUP);
  lcd.begin();
  greet();
  lcd.print("5 µs"); // lcd-ignore utf8-bytes
  Serial.println("started");
}

void loop() {
  lcd.setCursor(0, 1);
  lcd.print(digitalRead(7) ? "up  " : "down");
  lcd.print(analogRead(A0) / 100);
  lcd.print(' ');
  if (Serial.available()) {
    lcd.setCursor(0, 2);
    lcd.print(Serial.readStringUntil('\n'));
  }
  delay(20);
}
