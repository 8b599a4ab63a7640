// The JSON Schema of a scenario, for editors. It has keys, kinds and ranges; `check` finds the rest.
import * as z from "zod";
import { scenarioSchema } from "../../scenario/schema/scenario.js";
import { isMapping } from "../../scenario/schema/values.js";
import { keyDescriptions } from "./key-descriptions.js";
import { PARTS } from "../../scenario/text/assembly.js";

type JsonSchema = z.core.JSONSchema.BaseSchema;

/**
 * Turns a list of types into alternatives, since strict validators allow such a list only for one
 * type and null.
 */
function spelledOut(_key: string, value: unknown): unknown {
  if (!isMapping(value) || !Array.isArray(value.type) || value.type.includes("null")) return value;
  const { type, ...rest } = value;
  return { ...rest, anyOf: type.map((each: unknown) => ({ type: each })) };
}

function converted(schema: z.core.$ZodType): JsonSchema {
  const json = z.toJSONSchema(schema, {
    // The latest draft that the editors' language servers know in full.
    target: "draft-7",
    io: "input",
    unrepresentable: "any",
    override: ({ zodSchema: { _zod }, jsonSchema }) => {
      const { def } = _zod;
      if (def.type === "map") jsonSchema.additionalProperties = converted(def.valueType);
      // A section or a collection takes a key with nothing after it for an empty mapping.
      if (def.type === "pipe" && def.in._zod.def.type === "transform")
        Object.assign(jsonSchema, { type: ["object", "null"] });
    },
  });
  delete json.$schema;
  // Where one schema serves several keys, each needs a copy for its own description.
  return JSON.parse(JSON.stringify(json), spelledOut) as JsonSchema;
}

function schemasAmong(values: readonly unknown[]): JsonSchema[] {
  return values.flat().filter((value): value is JsonSchema => value instanceof Object);
}

function describeKeys(
  schema: JsonSchema,
  path: readonly string[],
  descriptionOf: ReturnType<typeof keyDescriptions>,
): void {
  const { properties = {}, additionalProperties, items, anyOf, oneOf } = schema;
  for (const [key, inner] of Object.entries(properties)) {
    if (typeof inner === "boolean") continue;
    inner.description = descriptionOf([...path, key]);
    describeKeys(inner, [...path, key], descriptionOf);
  }
  for (const inner of schemasAmong([additionalProperties, items, anyOf, oneOf]))
    describeKeys(inner, path, descriptionOf);
}

/** `manual` is the text of docs/scenario.md, which gives the descriptions. */
export function scenarioJsonSchema(manual: string): JsonSchema {
  const { properties = {}, ...whole } = converted(scenarioSchema);
  const file: JsonSchema = { type: "string", description: "A file, relative to this one." };
  for (const part of PARTS) properties[part] = { anyOf: [properties[part] as JsonSchema, file] };
  const schema: JsonSchema = {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "etcsim scenario",
    ...whole,
    properties,
  };
  describeKeys(schema, [], keyDescriptions(manual));
  return schema;
}
