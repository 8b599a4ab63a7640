// Builds data from the events of the YAML parser.
// The parser's own builder would turn the id 007 into 7, stop at the first repeated key, and forget
// where each key was written.
import {
  CORE_SCHEMA,
  EVENT_ID,
  getScalarValue,
  SCALAR_STYLE,
  YAMLException,
  type AliasEvent,
  type Event,
  type MappingEvent,
  type ScalarEvent,
  type SequenceEvent,
} from "js-yaml";
import type { KeyPath } from "../../kernel/faults.js";
import { isMapping, NAMING_KEYS } from "../schema/values.js";

/** The most keys and values of one file, with aliases written out. */
export const MOST_VALUES = 10_000_000;

/** 0800 may be a time, or octal as in YAML 1.1. As text it is refused where a number belongs. */
const LEADING_ZERO = /^[-+]?0\d/;

export interface TreeNode {
  readonly value: unknown;
  /** A single value as it was written. */
  readonly written?: string;
  /** Where it starts in the text, or where its key does. */
  readonly offset: number;
  /** How many keys and values it stands for. */
  readonly size: number;
  /** The nodes within a mapping or a list. They are kept only when the places of keys are wanted. */
  readonly below?: ReadonlyMap<string, TreeNode> | undefined;
  readonly entries?: readonly TreeNode[] | undefined;
}

export interface RepeatedKey {
  readonly path: KeyPath;
  readonly offset: number;
  readonly firstOffset: number;
}

/** What `node` means as the value of `key`. */
export function valueUnder(key: string | undefined, { value, written }: TreeNode): unknown {
  const names = key !== undefined && NAMING_KEYS.has(key);
  return names && value !== null ? (written ?? value) : value;
}

export class TreeBuilder {
  readonly repeated: RepeatedKey[] = [];
  /** The node of each anchor, or undefined while that node is still being built. */
  private readonly anchors = new Map<string, TreeNode | undefined>();
  private readonly path: (string | number)[] = [];
  private next = 0;
  private offset = 0;
  private size = 0;

  constructor(
    private readonly text: string,
    private readonly events: readonly Event[],
    private readonly outline: boolean,
    /** Is given the node of each event that starts one. */
    private readonly nodes?: TreeNode[],
  ) {}

  /** The one document that holds anything. */
  root(): TreeNode {
    let root: TreeNode = { value: null, offset: 0, size: 0 };
    while (this.next < this.events.length) {
      this.next++;
      const node = this.node();
      this.next++;
      if (node.value === null) continue;
      if (root.value !== null) this.fail("a second document starts here", node.offset);
      root = node;
    }
    return root;
  }

  private fail(message: string, offset = this.offset): never {
    return YAMLException.throwAt(this.text, offset, message);
  }

  private count(size: number): void {
    this.size += size;
    if (this.size > MOST_VALUES)
      this.fail(`with its aliases written out, it has more than ${MOST_VALUES} keys and values`);
  }

  private ended(): boolean {
    if (this.events[this.next].type !== EVENT_ID.POP) return false;
    this.next++;
    return true;
  }

  private node(): TreeNode {
    const index = this.next;
    const node = this.build();
    if (this.nodes) this.nodes[index] = node;
    return node;
  }

  private build(): TreeNode {
    const event = this.events[this.next++] as
      AliasEvent | MappingEvent | ScalarEvent | SequenceEvent;
    const anchor =
      event.anchorStart < 0 ? undefined : this.text.slice(event.anchorStart, event.anchorEnd);
    if (event.type === EVENT_ID.ALIAS) return this.alias(anchor ?? "", event.anchorStart);
    // An empty value has no place of its own.
    this.offset = Math.max(
      this.offset,
      event.type === EVENT_ID.SCALAR ? event.valueStart : event.start,
    );
    if (event.tagStart >= 0)
      this.fail(
        `the tag ${this.text.slice(event.tagStart, event.tagEnd)} is not read; put text in quotes`,
        event.tagStart,
      );
    this.count(1);
    if (anchor !== undefined) this.anchors.set(anchor, undefined);
    const node =
      event.type === EVENT_ID.SCALAR
        ? this.scalar(event)
        : event.type === EVENT_ID.MAPPING
          ? this.mapping()
          : this.list();
    if (anchor !== undefined) this.anchors.set(anchor, node);
    return node;
  }

  private alias(anchor: string, offset: number): TreeNode {
    this.offset = offset;
    const node = this.anchors.get(anchor);
    if (!node) {
      this.fail(
        this.anchors.has(anchor)
          ? `the alias *${anchor} stands inside its own anchor`
          : `there is no anchor &${anchor} before this alias`,
      );
    }
    this.count(node.size);
    return { ...node, offset };
  }

  private scalar(event: ScalarEvent): TreeNode {
    const written = getScalarValue(this.text, event);
    const isText = event.style !== SCALAR_STYLE.PLAIN || LEADING_ZERO.test(written);
    const value = isText ? written : CORE_SCHEMA.resolveImplicitScalarTag(written).value;
    return { value, written, offset: this.offset, size: 1 };
  }

  private list(): TreeNode {
    const { offset, size, path } = this;
    const holder = path.at(-1);
    const value: unknown[] = [];
    const entries: TreeNode[] | undefined = this.outline ? [] : undefined;
    while (!this.ended()) {
      path.push(value.length);
      const node = this.node();
      path.pop();
      entries?.push(node);
      value.push(valueUnder(typeof holder === "string" ? holder : undefined, node));
    }
    return { value, offset, size: this.size - size + 1, entries };
  }

  private mapping(): TreeNode {
    const { offset, size, path } = this;
    const values = new Map<string, unknown>();
    const offsets = new Map<string, number>();
    const below = this.outline ? new Map<string, TreeNode>() : undefined;
    while (!this.ended()) {
      const { written: key, offset: at } = this.node();
      if (key === undefined) this.fail("a key cannot be a list or a mapping", at);
      const merges = key === "<<" && this.text[at - 1] !== '"' && this.text[at - 1] !== "'";
      path.push(key);
      const node = this.node();
      const firstOffset = offsets.get(key);
      if (merges) this.merge(node, values, below);
      else if (firstOffset !== undefined)
        this.repeated.push({ path: [...path], offset: at, firstOffset });
      else {
        offsets.set(key, at);
        values.set(key, valueUnder(key, node));
        below?.set(key, { ...node, offset: at });
      }
      path.pop();
    }
    return { value: Object.fromEntries(values), offset, size: this.size - size + 1, below };
  }

  /** `<<` adds the keys that a mapping does not give itself. */
  private merge(node: TreeNode, values: Map<string, unknown>, below?: Map<string, TreeNode>): void {
    [node.value].flat().forEach((source: unknown, i) => {
      if (!isMapping(source)) this.fail("<< takes a mapping or a list of mappings", node.offset);
      const places = (node.entries?.[i] ?? node).below;
      for (const [key, value] of Object.entries(source)) {
        if (values.has(key)) continue;
        values.set(key, value);
        const place = places?.get(key);
        if (place) below?.set(key, place);
      }
    });
  }
}
