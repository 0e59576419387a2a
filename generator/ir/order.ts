/**
 * Lists nodes so that each follows those that it needs. It uses no recursion, so a long chain is safe.
 * An edge that would close a cycle is reported with the cycle's nodes, and then ignored.
 */
export function dependencyOrder<T>(
  roots: Iterable<T>,
  needs: (node: T) => readonly T[],
  onCycle: (cycle: T[]) => void,
): T[] {
  const done = new Set<T>();
  const open = new Set<T>();
  for (const root of roots) {
    if (done.has(root)) continue;
    const path = [{ node: root, waiting: needs(root).values() }];
    open.add(root);
    while (path.length > 0) {
      const { node, waiting } = path[path.length - 1];
      const next = waiting.next();
      if (next.done) {
        path.pop();
        open.delete(node);
        done.add(node);
      } else if (open.has(next.value)) {
        const nodes = path.map((step) => step.node);
        onCycle(nodes.slice(nodes.indexOf(next.value)));
      } else if (!done.has(next.value)) {
        open.add(next.value);
        path.push({ node: next.value, waiting: needs(next.value).values() });
      }
    }
  }
  return [...done];
}
