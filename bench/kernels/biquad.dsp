import("stdfaust.lib");

process = fi.tf21(0.0201, 0.0402, 0.0201, -1.561, 0.6414);
