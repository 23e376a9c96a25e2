import("stdfaust.lib");

process(x, hertz, decibels) = fi.svf.bell(hertz, 1.5, decibels, x);
