/** References to tables and models. One made from a reply is sent by id, and can be resent whole. */

import { create, type Message } from "@bufbuild/protobuf";
import {
  type Model,
  type ModelReference,
  ModelReferenceSchema,
  type MortalityTable,
  type TableReference,
  TableReferenceSchema,
} from "./gen/index.js";

const inlineForms = new WeakMap<object, Message>();

/** A built-in table, or one in the operator's tables folder. */
export function tableNamed(name: string): TableReference {
  return create(TableReferenceSchema, { table: { case: "name", value: name } });
}

/** The table of a reply, or of one population of a forecast. */
export function tableOf(result: {
  table?: MortalityTable | undefined;
  tableId: string;
}): TableReference {
  if (!result.table) throw new TypeError("this result holds no table; see its warnings");
  const byId = create(TableReferenceSchema, { table: { case: "id", value: result.tableId } });
  const inline = create(TableReferenceSchema, { table: { case: "inline", value: result.table } });
  inlineForms.set(byId, inline);
  return byId;
}

/** The model of a fit. */
export function modelOf(result: { model?: Model | undefined; modelId: string }): ModelReference {
  if (!result.model) throw new TypeError("this result holds no model");
  const byId = create(ModelReferenceSchema, { model: { case: "id", value: result.modelId } });
  const inline = create(ModelReferenceSchema, { model: { case: "inline", value: result.model } });
  inlineForms.set(byId, inline);
  return byId;
}

/** A request with the value in place of each id that has one; the request itself if none has. */
export function withValues<T>(request: T): T {
  if (typeof request !== "object" || request === null || ArrayBuffer.isView(request))
    return request;
  const inline = inlineForms.get(request);
  if (inline) return inline as T;
  const before = Object.entries(request);
  const after = before.map(([key, value]) => [key, withValues(value)] as const);
  if (after.every(([, value], index) => Object.is(value, before[index][1]))) return request;
  return Object.assign(Array.isArray(request) ? [] : {}, Object.fromEntries(after)) as T;
}
