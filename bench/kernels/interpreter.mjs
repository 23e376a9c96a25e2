const [PUSH, LOAD, STORE, ADD, MULTIPLY, AND, JUMP_IF_LESS, HALT] = [0, 1, 2, 3, 4, 5, 6, 7];

// for (i = 0, hash = 1; i < 5000; i++) hash = (hash * 31 + i) & 0xffff
const PROGRAM = [
  [PUSH, 0, STORE, 0, PUSH, 1, STORE, 1],
  [LOAD, 1, PUSH, 31, MULTIPLY, 0, LOAD, 0, ADD, 0, PUSH, 0xffff, AND, 0, STORE, 1],
  [LOAD, 0, PUSH, 1, ADD, 0, STORE, 0],
  [LOAD, 0, PUSH, 5000, JUMP_IF_LESS, 8],
  [LOAD, 1, HALT, 0],
];

export const inputs = () => [Int32Array.from(PROGRAM.flat()), new Int32Array(16), new Int32Array(2)];

export function run(code, stack, slots) {
  let pc = 0;
  let top = 0;
  for (;;) {
    const opcode = code[pc];
    const operand = code[pc + 1];
    pc += 2;
    switch (opcode) {
      case 0:
        stack[top++] = operand;
        break;
      case 1:
        stack[top++] = slots[operand];
        break;
      case 2:
        slots[operand] = stack[--top];
        break;
      case 3:
        top--;
        stack[top - 1] += stack[top];
        break;
      case 4:
        top--;
        stack[top - 1] = Math.imul(stack[top - 1], stack[top]);
        break;
      case 5:
        top--;
        stack[top - 1] &= stack[top];
        break;
      case 6:
        top -= 2;
        if (stack[top] < stack[top + 1]) pc = operand;
        break;
      default:
        return stack[top - 1];
    }
  }
}
