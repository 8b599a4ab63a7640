// The type of a scenario that a program gives as an object, in which a misspelt key does not compile.
import type { ScenarioSpec } from "./scenario.js";

/** The keys that take a time of day as well as seconds, and those that may name a file. */
type TimeKey = "depart" | "arrive" | "pass" | "from" | "to" | "departing_from" | "departing_before";
type FileKey = "network" | "stock";

/** A part of a scenario as it may be written. A word that a variable has widened to `string` passes. */
export type Given<Spec, Time = never> =
  Spec extends ReadonlyMap<string, infer Item>
    ? Readonly<Record<string, Given<Item> | undefined>>
    : Spec extends readonly (infer Item)[]
      ? readonly Given<Item>[]
      : Spec extends object
        ? {
            readonly [Key in keyof Spec]?:
              | Given<Spec[Key], Key extends TimeKey ? string : Time>
              | (NonNullable<Spec[Key]> extends object ? null : never);
          }
        : Spec extends string
          ? Spec | (string & {}) | (string extends Spec ? number : never)
          : Spec extends number
            ? number | Time
            : Spec;

/** The data of a scenario file. */
export type ScenarioData = Omit<Given<ScenarioSpec>, FileKey> & {
  readonly [Key in FileKey]?: Given<ScenarioSpec[Key]> | string;
};

type KeysOf<Shape> = Shape extends readonly unknown[]
  ? never
  : Shape extends object
    ? keyof Shape
    : never;
type ValueOf<Shape, Key> = Shape extends object
  ? Key extends keyof Shape
    ? Shape[Key]
    : never
  : never;
type ItemOf<Shape> = Shape extends readonly (infer Item)[] ? Item : never;

/**
 * `Data` with `never` for each key that `Shape` has not, and the type of `Shape` for each value that is
 * of another. What is not known closely enough to tell, such as `object`, passes.
 */
type Checked<Data, Shape> = unknown extends Data
  ? Data
  : Data extends readonly unknown[]
    ? readonly Checked<Data[number], ItemOf<Shape>>[]
    : Data extends object
      ? {
          [Key in keyof Data]: string extends Key | KeysOf<Shape>
            ? string extends KeysOf<Shape>
              ? Checked<Data[Key], ValueOf<Shape, string>>
              : Data[Key]
            : Key extends KeysOf<Shape>
              ? Checked<Data[Key], ValueOf<Shape, Key>>
              : Data[Key] extends undefined
                ? undefined
                : never;
        }
      : Data extends Shape | undefined | null
        ? Data
        : Shape;

/** A file, a shipped study, or data that has only the keys of a scenario. */
export type ScenarioInput<Data> = Data &
  (Data extends string ? unknown : Checked<Data, ScenarioData>);
