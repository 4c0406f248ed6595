# Recording the folder as "." lets the debugger find the sources wherever this is copied to.
thermostat.elf: thermostat.c lcd.c lcd.h
	avr-gcc -mmcu=atmega328p -DF_CPU=16000000UL -std=gnu11 -Wall -Og -gdwarf-4 -gno-record-gcc-switches -fdebug-prefix-map=$(CURDIR)=. thermostat.c lcd.c -o $@
