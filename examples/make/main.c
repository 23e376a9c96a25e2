/* Measures a second of a sine wave, through the plain forms. */
#include <math.h>
#include <stdio.h>

#include "meter.h"

enum { RATE = 48000, BLOCK = 480 };

int main(void) {
    float samples[BLOCK], peak, rms;
    sarus_slice_f32 block = {samples, BLOCK, BLOCK};
    meter_Meter meter = {0, 0, 0};

    for (int start = 0; start < RATE; start += BLOCK) {
        for (int i = 0; i < BLOCK; i++) samples[i] = (float)(0.5 * sin(6.283185307179586 * 1000 * (start + i) / RATE));
        meter_Meter_feed(&meter, &block);
    }
    meter_Meter_levels(&meter, &peak, &rms);
    printf("peak %.1f dB, RMS %.1f dB\n", peak, rms);
    return 0;
}
