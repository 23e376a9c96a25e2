# Builds build/meter from main.c and meter.sr. The C is generated again when meter.sr or a file that it includes changes.
SARUS2C ?= npx sarus2c
CFLAGS ?= -O3
WARNINGS = -std=c99 -pedantic -Wall -Wextra

build/meter: main.c build/meter.c
	$(CC) $(WARNINGS) $(CFLAGS) -Ibuild main.c build/meter.c -lm -o $@

build/meter.c: meter.sr
	$(SARUS2C) meter.sr --emit c,h -o build --depfile build/meter.d

-include build/meter.d

clean:
	rm -rf build

.PHONY: clean
