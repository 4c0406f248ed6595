# A DHT22 and a button, on a 20x4.
import time
import dht
from machine import I2C, Pin
from backpack_lcd import Lcd

COLUMNS = 20
ROWS = 4
lcd = Lcd(I2C(0), 0x27, COLUMNS, ROWS)
sensor = dht.DHT22(Pin(15))
button = Pin(14, Pin.IN, Pin.PULL_UP)
time.sleep(1)
sensor.measure()
lcd.write(0, "Ready" if button.value() else "Fire")
lcd.write(1, "Warm" if sensor.temperature() > 5 else "Cold")
