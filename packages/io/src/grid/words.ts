const fnvPrime = 0x01000193;

/** A hash with its high bits folded into the low ones that choose the slot. */
function folded(hash: number): number {
  const mixed = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
  return mixed ^ (mixed >>> 13);
}

/**
 * The distinct words of a column, numbered in order of first appearance. A `Map` would do, but for a million
 * identifiers it takes several times the time and memory of this open-addressed table.
 */
export class Words {
  readonly list: string[] = [];
  /** Pairs of a word's hash and its number from 1, or 0 where the slot is free. At most half are taken. */
  private slots = new Int32Array(16);
  /** Random, so that no file can be made to collide. It has no effect on the numbering. */
  private readonly seed = (Math.random() * 2 ** 32) | 0;

  /** The number of a word, or -1 if it is new. */
  find(word: string): number {
    return this.slots[this.slotOf(word, this.hashOf(word)) + 1] - 1;
  }

  /** `find` for a word of ASCII, without making a string of it. */
  findBytes(bytes: Uint8Array, from: number, to: number): number {
    const { slots, list } = this;
    let hash = this.seed;
    for (let i = from; i < to; i++) {
      if (bytes[i] > 0x7f) return -1;
      hash = Math.imul(hash ^ bytes[i], fnvPrime);
    }
    hash = folded(hash);
    const mask = slots.length - 1;
    for (let at = (hash << 1) & mask; slots[at + 1]; at = (at + 2) & mask) {
      if (slots[at] !== hash) continue;
      const word = list[slots[at + 1] - 1];
      let same = word.length === to - from;
      for (let i = 0; same && i < word.length; i++) same = word.charCodeAt(i) === bytes[from + i];
      if (same) return slots[at + 1] - 1;
    }
    return -1;
  }

  /** The number of a word, which is added if it is new. */
  add(word: string): number {
    const hash = this.hashOf(word);
    const at = this.slotOf(word, hash);
    if (this.slots[at + 1]) return this.slots[at + 1] - 1;
    this.slots[at] = hash;
    this.slots[at + 1] = this.list.push(word);
    if (4 * this.list.length > this.slots.length) this.grow();
    return this.list.length - 1;
  }

  /** FNV-1a. */
  private hashOf(word: string): number {
    let hash = this.seed;
    for (let i = 0; i < word.length; i++) hash = Math.imul(hash ^ word.charCodeAt(i), fnvPrime);
    return folded(hash);
  }

  /** Where the word is, or the free slot where it belongs. */
  private slotOf(word: string, hash: number): number {
    const { slots, list } = this;
    const mask = slots.length - 1;
    let at = (hash << 1) & mask;
    while (slots[at + 1] && !(slots[at] === hash && list[slots[at + 1] - 1] === word)) at = (at + 2) & mask;
    return at;
  }

  private grow(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(2 * old.length));
    const mask = slots.length - 1;
    for (let from = 0; from < old.length; from += 2) {
      if (!old[from + 1]) continue;
      let at = (old[from] << 1) & mask;
      while (slots[at + 1]) at = (at + 2) & mask;
      slots[at] = old[from];
      slots[at + 1] = old[from + 1];
    }
  }
}
