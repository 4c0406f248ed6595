// Uses the Arduino core's time, tone, analogue input, I2C and serial port.
#include <Wire.h>

void setup() {
  Serial.begin(115200);
  while (!Serial) {}
  pinMode(13, OUTPUT);
  unsigned long start = millis();
  digitalWrite(13, HIGH);
  delay(250);
  digitalWrite(13, LOW);
  Serial.println(millis() - start);
  Serial.println(analogRead(A0));
  Wire.begin();
  Wire.beginTransmission(0x27);
  Wire.write(0x5a);
  Serial.println(Wire.endTransmission());
  Wire.requestFrom(0x27, 1);
  Serial.println(Wire.read());
  tone(8, 1000, 20);
}

void loop() {
  if (Serial.available()) Serial.write(toupper(Serial.read()));
}
