// An immutable map, sorted by key. It is an AVL tree, so a change shares all but one path with the old map.
import type { Value } from "./values.js";

export type Order = (left: Value, right: Value) => number;

type Tree = Branch | undefined;

class Branch {
  readonly height: number;
  readonly size: number;

  constructor(
    readonly key: Value,
    readonly value: Value,
    readonly left: Tree,
    readonly right: Tree,
  ) {
    this.height = 1 + Math.max(heightOf(left), heightOf(right));
    this.size = 1 + (left?.size ?? 0) + (right?.size ?? 0);
  }

  over(left: Tree, right: Tree): Branch {
    return new Branch(this.key, this.value, left, right);
  }
}

const heightOf = (tree: Tree): number => tree?.height ?? 0;

/** The entry of `top` over two trees whose heights differ by two at most. */
function balanced(top: Branch, left: Tree, right: Tree): Branch {
  const lean = heightOf(left) - heightOf(right);
  if (left && lean > 1) {
    const inner = left.right;
    return inner && inner.height > heightOf(left.left)
      ? inner.over(left.over(left.left, inner.left), top.over(inner.right, right))
      : left.over(left.left, top.over(inner, right));
  }
  if (right && lean < -1) {
    const inner = right.left;
    return inner && inner.height > heightOf(right.right)
      ? inner.over(top.over(left, inner.left), right.over(inner.right, right.right))
      : right.over(top.over(left, inner), right.right);
  }
  return top.over(left, right);
}

function insert(tree: Tree, key: Value, value: Value, order: Order): Branch {
  const side = tree ? order(key, tree.key) : 0;
  if (!tree || side === 0) return new Branch(key, value, tree?.left, tree?.right);
  return side < 0
    ? balanced(tree, insert(tree.left, key, value, order), tree.right)
    : balanced(tree, tree.left, insert(tree.right, key, value, order));
}

const firstOf = (tree: Branch): Branch => (tree.left ? firstOf(tree.left) : tree);

const withoutFirst = (tree: Branch): Tree =>
  tree.left ? balanced(tree, withoutFirst(tree.left), tree.right) : tree.right;

function remove(tree: Tree, key: Value, order: Order): Tree {
  if (!tree) return undefined;
  const side = order(key, tree.key);
  if (side < 0) return balanced(tree, remove(tree.left, key, order), tree.right);
  if (side > 0) return balanced(tree, tree.left, remove(tree.right, key, order));
  return tree.right ? balanced(firstOf(tree.right), tree.left, withoutFirst(tree.right)) : tree.left;
}

export class MapValue {
  readonly kind = "map";

  constructor(
    readonly isTextMap: boolean,
    private readonly root?: Branch,
  ) {}

  get size(): number {
    return this.root?.size ?? 0;
  }

  get(key: Value, order: Order): Value | undefined {
    for (let tree = this.root; tree;) {
      const side = order(key, tree.key);
      if (side === 0) return tree.value;
      tree = side < 0 ? tree.left : tree.right;
    }
    return undefined;
  }

  with(key: Value, value: Value, order: Order): MapValue {
    return new MapValue(this.isTextMap, insert(this.root, key, value, order));
  }

  without(key: Value, order: Order): MapValue {
    return new MapValue(this.isTextMap, remove(this.root, key, order));
  }

  /** In the order of their keys. */
  entries(): [Value, Value][] {
    const entries: [Value, Value][] = [];
    const visit = (tree: Tree): void => {
      if (!tree) return;
      visit(tree.left);
      entries.push([tree.key, tree.value]);
      visit(tree.right);
    };
    visit(this.root);
    return entries;
  }
}
