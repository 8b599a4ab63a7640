// A table by index that costs memory only where it is used. A run on one line of a large network
// then pays for that line alone.
const PAGE_BITS = 7;
const PAGE = 1 << PAGE_BITS;

export class SparseTable<Value> {
  private readonly pages: (Value | undefined)[][] = [];
  /** Stands for every page that has not been written to. */
  private readonly blank = new Array<Value | undefined>(PAGE).fill(undefined);

  at(index: number): Value | undefined {
    const page = index >> PAGE_BITS;
    return page < this.pages.length ? this.pages[page][index & (PAGE - 1)] : undefined;
  }

  set<Given extends Value | undefined>(index: number, value: Given): Given {
    const { pages, blank } = this;
    const page = index >> PAGE_BITS;
    while (pages.length <= page) pages.push(blank);
    if (pages[page] === blank) pages[page] = blank.slice();
    pages[page][index & (PAGE - 1)] = value;
    return value;
  }
}
