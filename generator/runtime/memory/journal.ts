// Snapshots that copy nothing. Each holds the changes that lead from it towards the present.

/** Undoes a change, and makes it again when it is called a second time. */
type Toggle = () => void;

export interface Snapshot {
  readonly journal: Journal;
  changes: Toggle[];
  next?: Snapshot | undefined;
}

/** Whatever is changed through one journal is restored together. */
export class Journal {
  /** Nothing is recorded before the first snapshot. */
  private latest: Snapshot | undefined;

  snapshot(): Snapshot {
    const snapshot: Snapshot = { journal: this, changes: [] };
    if (this.latest) this.latest.next = snapshot;
    return (this.latest = snapshot);
  }

  /** It costs as much as the changes in between. Every snapshot stays valid, the later ones too. */
  restore(snapshot: Snapshot): void {
    if (snapshot?.journal !== this) throw new TypeError("This is no snapshot of this ledger.");
    this.snapshot();
    const path: Snapshot[] = [];
    for (let step = snapshot; step.next; step = step.next) path.push(step);
    for (const step of path.reverse()) {
      const undone = step.changes.reverse();
      for (const toggle of undone) toggle();
      Object.assign(step.next!, { changes: undone, next: step });
      Object.assign(step, { changes: [], next: undefined });
    }
    this.latest = snapshot;
  }

  /** Makes a change, by a function that undoes it when it is called again. */
  change(toggle: Toggle): void {
    toggle();
    this.latest?.changes.push(toggle);
  }

  assign<Target, Name extends keyof Target>(target: Target, name: Name, value: Target[Name]): void {
    this.change(() => {
      const replaced = target[name];
      target[name] = value;
      value = replaced;
    });
  }

  push<Item>(list: Item[], item: Item): void {
    const { length } = list;
    this.change(() => void (list.length > length ? list.pop() : list.push(item)));
  }

  /** `undefined` deletes the entry. */
  set<Key, Value>(map: Map<Key, Value>, key: Key, value: Value | undefined): void {
    this.change(() => {
      const replaced = map.get(key);
      if (value === undefined) map.delete(key);
      else map.set(key, value);
      value = replaced;
    });
  }
}
