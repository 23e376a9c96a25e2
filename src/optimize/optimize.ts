/** The optimiser's passes, in order. None changes what a program computes, prints or panics with. */
import type { Module } from "../lower/ir";
import { foldConstants } from "./fold";

export function optimize(module: Module): void {
  for (const procedure of module.functions) foldConstants(procedure);
}
