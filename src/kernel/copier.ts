// Copies a web of objects that change, and shares those that do not.
//
// Objects of the given classes are copied, with the lists, maps and sets that they hold. Plain records,
// frozen lists and objects of any other class are shared, so nothing that changes may be one of those.

type Fields = Record<string, unknown>;

export interface Kind<Instance = object> {
  readonly prototype: Instance;
}

/** Gives what takes an object's place, where copying field by field would not do. */
export type Rule = (original: never, copier: Copier) => unknown;

export function rule<Instance extends object>(
  kind: Kind<Instance>,
  copy: (original: Instance, copier: Copier) => unknown,
): [Kind, Rule] {
  return [kind, copy];
}

const FIELD_BY_FIELD: Rule = (original: object, copier) => copier.fields(original);

const CONTAINERS: [Kind, Rule][] = [
  rule<unknown[]>(Array, (list, copier) => (Object.isFrozen(list) ? list : copier.list(list))),
  rule<Map<unknown, unknown>>(Map, (map, copier) => copier.later(map, new Map())),
  rule<Set<unknown>>(Set, (set, copier) => copier.later(set, new Set())),
  ...[Float64Array, Int32Array, Uint16Array, Uint8Array].map((kind) =>
    rule<{ slice(): unknown }>(kind, (numbers) => numbers.slice()),
  ),
];

export type Rules = ReadonlyMap<object, Rule>;

export function rulesFor(kinds: readonly Kind[], special: readonly [Kind, Rule][]): Rules {
  const all = [
    ...CONTAINERS,
    ...kinds.map((kind): [Kind, Rule] => [kind, FIELD_BY_FIELD]),
    ...special,
  ];
  return new Map(all.map(([{ prototype }, copy]) => [prototype, copy]));
}

export class Copier {
  /** By original. An entry that is put here beforehand takes its place. */
  readonly copies = new Map<object, unknown>();
  /** Originals and their copies in turn, whose members are yet to be copied. A chain may be too long for the stack. */
  private readonly open: object[] = [];

  constructor(private readonly rules: Rules) {}

  /** The whole web that can be reached from `root`. */
  all<Value>(root: Value): Value {
    const copy = this.of(root);
    for (let target; (target = this.open.pop());) this.fill(this.open.pop(), target);
    return copy;
  }

  /** The copy of one value. Its members may not have been copied yet. */
  of<Value>(value: Value): Value {
    if (typeof value !== "object" || value === null) return value;
    const prototype = Object.getPrototypeOf(value) as object;
    const copyBy = prototype === Object.prototype ? undefined : this.rules.get(prototype);
    if (!copyBy) return value;
    let copy = this.copies.get(value);
    if (copy === undefined) this.copies.set(value, (copy = copyBy(value as never, this)));
    return copy as Value;
  }

  /** Also for a plain record that changes, or that holds something which does. */
  fields<Value extends object>(original: Value): Value {
    const prototype = Object.getPrototypeOf(original) as object;
    return this.later(original, Object.assign(Object.create(prototype) as object, original));
  }

  list(original: readonly unknown[]): unknown[] {
    const copy = original.slice();
    return typeof original[0] === "number" ? copy : this.later(original, copy);
  }

  later<Copy extends object>(original: object, copy: Copy): Copy {
    this.open.push(original, copy);
    return copy;
  }

  private fill(original: unknown, copy: object): void {
    if (Array.isArray(copy)) {
      for (let i = 0; i < copy.length; i++) if (copy[i]) copy[i] = this.of<unknown>(copy[i]);
    } else if (copy instanceof Map) {
      for (const [key, value] of original as Map<unknown, unknown>)
        copy.set(this.of(key), this.of(value));
    } else if (copy instanceof Set) {
      for (const value of original as Set<unknown>) copy.add(this.of(value));
    } else {
      for (const key in copy) {
        const value = (copy as Fields)[key];
        const own = this.of(value);
        if (typeof value === "object" && own !== value) (copy as Fields)[key] = own;
      }
    }
  }
}
