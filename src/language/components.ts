/** Nodes that can all reach each other. */
export interface Component<Node> {
  readonly members: Node[];
  readonly isCycle: boolean;
}

interface Visit<Node> {
  readonly node: Node;
  readonly successors: readonly Node[];
  readonly order: number;
  next: number;
  lowest: number;
  isOpen: boolean;
}

/** Tarjan's strongly connected components, each after all those it leads to. Iterative, since paths can be long. */
export function components<Node>(
  roots: Iterable<Node>,
  successorsOf: (node: Node) => readonly Node[],
): Component<Node>[] {
  const visits = new Map<Node, Visit<Node>>();
  const path: Visit<Node>[] = [];
  const open: Visit<Node>[] = [];
  const found: Component<Node>[] = [];

  function enter(node: Node): void {
    const order = visits.size;
    const visit = { node, successors: successorsOf(node), order, next: 0, lowest: order, isOpen: true };
    visits.set(node, visit);
    path.push(visit);
    open.push(visit);
  }

  function leave(visit: Visit<Node>): void {
    path.pop();
    const parent = path.at(-1);
    if (parent) parent.lowest = Math.min(parent.lowest, visit.lowest);
    if (visit.lowest < visit.order) return;
    const members = open.splice(open.lastIndexOf(visit));
    for (const member of members) member.isOpen = false;
    const isCycle = members.length > 1 || visit.successors.includes(visit.node);
    found.push({ members: members.map((member) => member.node), isCycle });
  }

  for (const root of roots) {
    if (!visits.has(root)) enter(root);
    for (let visit = path.at(-1); visit; visit = path.at(-1)) {
      if (visit.next === visit.successors.length) {
        leave(visit);
        continue;
      }
      const successor = visit.successors[visit.next++];
      const known = visits.get(successor);
      if (!known) enter(successor);
      else if (known.isOpen) visit.lowest = Math.min(visit.lowest, known.order);
    }
  }
  return found;
}
