CC = avr-gcc
CFLAGS = -mmcu=atmega328p -DF_CPU=16000000UL -Os -gstabs -Wall -Werror

counter.elf: main.o count.o lcd.o
	$(CC) $(CFLAGS) $^ -o $@
	@echo "To program it (avrdude), run: make flash"

flash: counter.elf
	avrdude -p m328p -U flash:w:$<
