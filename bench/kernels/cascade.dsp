import("stdfaust.lib");

process = seq(stage, 4, fi.tf22t(0.0201, 0.0402, 0.0201, -1.561 + 0.01 * stage, 0.6414));
