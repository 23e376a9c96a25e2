#include <stdint.h>

int32_t plain(const int32_t *code, long code_count, int32_t *stack, long depth, int32_t *slots, long slot_count) {
  long pc = 0, top = 0;
  for (;;) {
    int32_t opcode = code[pc], operand = code[pc + 1];
    pc += 2;
    switch (opcode) {
    case 0: stack[top++] = operand; break;
    case 1: stack[top++] = slots[operand]; break;
    case 2: slots[operand] = stack[--top]; break;
    case 3: top--; stack[top - 1] += stack[top]; break;
    case 4: top--; stack[top - 1] *= stack[top]; break;
    case 5: top--; stack[top - 1] &= stack[top]; break;
    case 6: top -= 2; if (stack[top] < stack[top + 1]) pc = operand; break;
    default: return stack[top - 1];
    }
  }
}
