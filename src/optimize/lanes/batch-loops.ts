import type { Statement } from "../../lower/ir";
import { fastBlocks, holds, isLoop } from "../survey";
import type { Workspace } from "../workspace";
import { jam } from "./jam";
import { Batch } from "./lanes";
import { stage } from "./stages";

/** Batches the innermost loops that gain from it. */
export function batchLoops(workspace: Workspace): void {
  function batchIn(block: Statement[]): boolean {
    let hasBatch = false;
    for (const statement of block.splice(0)) {
      const hasInnerBatch = fastBlocks(statement).map(batchIn).includes(true);
      const batch = isLoop(statement) && !hasInnerBatch ? Batch.of(statement, workspace) : undefined;
      const batched = batch && ((holds(batch.body, isLoop) && jam(batch)) || stage(batch));
      for (const result of batched ?? [statement]) block.push(result);
      hasBatch ||= hasInnerBatch || batched !== undefined;
    }
    return hasBatch;
  }
  batchIn(workspace.procedure.body);
}
