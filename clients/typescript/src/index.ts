import { create } from "@bufbuild/protobuf";
import { type Interest, InterestSchema } from "./gen/index.js";

export { Code, ConnectError } from "@connectrpc/connect";
export { type ClientOptions, connect, type LifecalcClient } from "./client.js";
export * from "./gen/index.js";
export { modelOf, tableNamed, tableOf } from "./references.js";

/** One effective yearly rate, as a fraction. */
export function flatRate(rate: number): Interest {
  return create(InterestSchema, { discounting: { case: "rate", value: rate } });
}
