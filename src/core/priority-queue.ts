enum Place {
  Outside = -1,
  Listed = -2,
}

/** An item's place in one priority queue. It is made once and moved many times, so that queueing never allocates. */
class Entry<T> {
  key = Infinity;
  /** What follows it in the queue's list, while it is there. */
  next: Entry<T> = this;
  /** Its place in the queue's heap, or else a `Place`. */
  index: number = Place.Outside;

  constructor(
    private readonly queue: PriorityQueue<T>,
    readonly item: T,
    readonly rank: number,
  ) {}

  /** Enters the queue, or moves within it. */
  set(key: number): void {
    this.key = key;
    this.queue.place(this);
  }

  /** Leaves the queue, if it is inside. */
  cancel(): void {
    if (this.index !== Place.Outside) this.queue.takeOut(this);
  }
}

export type { Entry };

function precedes<T>(a: Entry<T>, b: Entry<T>): boolean {
  return a.key < b.key || (a.key === b.key && a.rank < b.rank);
}

/** A binary min-heap, from which any entry can be removed. */
class Heap<T> {
  size = 0;
  // Never shortened: an array that shrinks and grows would be reallocated.
  private readonly entries: Entry<T>[] = [];

  /** Only while `size` is above 0. */
  get top(): Entry<T> {
    return this.entries[0];
  }

  add(entry: Entry<T>): void {
    this.settle(entry, this.size++);
  }

  remove(entry: Entry<T>): void {
    const hole = entry.index;
    entry.index = Place.Outside;
    const last = this.entries[--this.size];
    if (last !== entry) this.settle(last, hole);
  }

  private settle(entry: Entry<T>, from: number): void {
    const { entries, size } = this;
    let hole = from;
    while (hole > 0) {
      const above = (hole - 1) >> 1;
      const parent = entries[above];
      if (!precedes(entry, parent)) break;
      entries[(parent.index = hole)] = parent;
      hole = above;
    }
    for (let below = 2 * hole + 1; hole >= from && below < size; below = 2 * hole + 1) {
      if (below + 1 < size && precedes(entries[below + 1], entries[below])) below++;
      const child = entries[below];
      if (!precedes(child, entry)) break;
      entries[(child.index = hole)] = child;
      hole = below;
    }
    entries[(entry.index = hole)] = entry;
  }
}

const MAX_LISTED = 24;
const LAST_RANK = 2 ** 30 - 1;

/**
 * The first few entries are in a sorted list, and the rest in a heap. What comes round most often is due soonest, so it
 * finds its place in the list within a step or two; the heap keeps the cost of thousands of entries logarithmic.
 */
export class PriorityQueue<T> {
  /** Infinity while the queue is empty. It is asked for far more often than it changes. */
  minKey = Infinity;
  /** Closes the list into a ring, and comes after every entry. The list is empty only if the heap is too. */
  private readonly end: Entry<T> = new Entry(this, null as T, LAST_RANK);
  private made = 0;
  private room = MAX_LISTED;
  private readonly rest = new Heap<T>();

  get top(): Entry<T> | null {
    const { next } = this.end;
    return next === this.end ? null : next;
  }

  /** Makes an entry, which is outside until it is `set`. Of two with one key, the lower rank comes first. */
  create(item: T, rank = this.made++): Entry<T> {
    return new Entry(this, item, rank);
  }

  /** Takes out the first entry, of which there must be one. */
  pop(): T {
    const { end } = this;
    const first = end.next;
    this.unlist(end, first);
    return first.item;
  }

  /** For `Entry.set`. */
  place(entry: Entry<T>): void {
    if (entry.index !== Place.Outside) this.takeOut(entry);
    if (this.rest.size > 0 && !precedes(entry, this.rest.top)) return this.rest.add(entry);
    const { key, rank } = entry;
    let before = this.end;
    let { next } = before;
    while (next.key < key || (next.key === key && next.rank < rank)) {
      before = next;
      next = next.next;
    }
    entry.next = next;
    entry.index = Place.Listed;
    before.next = entry;
    if (key < this.minKey) this.minKey = key;
    if (--this.room < 0) this.spill();
  }

  /** For `Entry.cancel`. */
  takeOut(entry: Entry<T>): void {
    if (entry.index !== Place.Listed) return this.rest.remove(entry);
    let before = this.end;
    while (before.next !== entry) before = before.next;
    this.unlist(before, entry);
  }

  private unlist(before: Entry<T>, entry: Entry<T>): void {
    before.next = entry.next;
    entry.index = Place.Outside;
    if (++this.room === MAX_LISTED && this.rest.size > 0) this.refill();
    this.minKey = this.end.next.key;
  }

  /** Moves the later half of the list to the heap. */
  private spill(): void {
    let last = this.end;
    for (let kept = 0; kept < MAX_LISTED / 2; kept++) last = last.next;
    for (let entry = last.next; entry !== this.end; entry = entry.next) this.rest.add(entry);
    last.next = this.end;
    this.room = MAX_LISTED / 2;
  }

  private refill(): void {
    const first = this.rest.top;
    this.rest.remove(first);
    first.next = this.end;
    first.index = Place.Listed;
    this.end.next = first;
    this.room--;
  }
}
