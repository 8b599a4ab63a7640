// A binary heap of numbered entries, in order of time, priority and insertion. It lies in typed
// arrays, so that sifting reads no object and so seldom misses the processor's cache.
import type { Seconds } from "./units.js";

const FIRST_SIZE = 8;

function doubled<List extends Int32Array | Float64Array>(list: List, larger: List): List {
  larger.set(list);
  return larger;
}

export class EntryHeap {
  private size = 0;
  /** By slot. The entries beyond `size` are the ones that are free. */
  private entries = Int32Array.from({ length: FIRST_SIZE }, (_, entry) => entry);
  private times = new Float64Array(FIRST_SIZE);
  /** By entry. */
  private slots = new Int32Array(FIRST_SIZE);
  private priorities = new Int32Array(FIRST_SIZE);
  private turns = new Float64Array(FIRST_SIZE);
  private turn = 0;
  /** The root has been taken. Most events add another, which then takes its place with one sift. */
  private spent = false;

  /** Infinity if the heap is empty. */
  firstTime(): Seconds {
    if (this.spent) this.dropSpent();
    return this.size > 0 ? this.times[0] : Infinity;
  }

  /** For this and `takeFirst`, `firstTime` must have shown that there is one. */
  first(): number {
    return this.entries[0];
  }

  takeFirst(): number {
    this.spent = true;
    return this.entries[0];
  }

  /** Returns the number of the new entry. */
  add(time: Seconds, priority: number): number {
    if (!this.spent && this.size === this.entries.length) this.grow();
    const slot = this.spent ? 0 : this.size++;
    const entry = this.entries[slot];
    this.spent = false;
    this.priorities[entry] = priority;
    this.turns[entry] = this.turn++;
    this.times[slot] = time;
    this.settle(slot);
    return entry;
  }

  move(entry: number, time: Seconds): void {
    if (this.spent) this.dropSpent();
    this.turns[entry] = this.turn++;
    this.times[this.slots[entry]] = time;
    this.settle(this.slots[entry]);
  }

  remove(entry: number): void {
    if (this.spent) this.dropSpent();
    this.vacate(this.slots[entry]);
  }

  private dropSpent(): void {
    this.spent = false;
    this.vacate(0);
  }

  /** Gives a slot to the last entry of the heap. */
  private vacate(slot: number): void {
    const { entries, times } = this;
    const last = --this.size;
    if (slot === last) return;
    const free = entries[slot];
    entries[slot] = entries[last];
    times[slot] = times[last];
    entries[last] = free;
    this.settle(slot);
  }

  private grow(): void {
    const size = 2 * this.size;
    this.entries = doubled(
      this.entries,
      Int32Array.from({ length: size }, (_, entry) => entry),
    );
    this.times = doubled(this.times, new Float64Array(size));
    this.slots = doubled(this.slots, new Int32Array(size));
    this.priorities = doubled(this.priorities, new Int32Array(size));
    this.turns = doubled(this.turns, new Float64Array(size));
  }

  /** Moves the entry at `start` up or down to where it belongs. */
  private settle(start: number): void {
    const { entries, times, slots, size } = this;
    const entry = entries[start];
    const time = times[start];
    let slot = start | 0;
    while (slot > 0) {
      const parent = (slot - 1) >> 1;
      const above = times[parent];
      if (above < time || (above === time && this.winsTie(entries[parent], entry))) break;
      times[slot] = above;
      slots[(entries[slot] = entries[parent])] = slot;
      slot = parent;
    }
    for (let child = slot < start ? size : 2 * slot + 1; child < size; child = 2 * slot + 1) {
      let below = times[child];
      if (child + 1 < size) {
        const other = times[child + 1];
        if (
          other < below ||
          (other === below && this.winsTie(entries[child + 1], entries[child]))
        ) {
          below = other;
          child++;
        }
      }
      if (time < below || (time === below && this.winsTie(entry, entries[child]))) break;
      times[slot] = below;
      slots[(entries[slot] = entries[child])] = slot;
      slot = child;
    }
    times[slot] = time;
    slots[(entries[slot] = entry)] = slot;
  }

  private winsTie(entry: number, other: number): boolean {
    const lead = this.priorities[other] - this.priorities[entry];
    return lead === 0 ? this.turns[entry] < this.turns[other] : lead > 0;
  }
}
