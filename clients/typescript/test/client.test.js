// Needs two servers that share no cache, in LIFECALC_TEST_URLS; the second asks for the key "test-key-0123456789".

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  Code,
  ConnectError,
  connect,
  flatRate,
  ModelKind,
  modelOf,
  Product,
  tableNamed,
  tableOf,
} from "lifecalc-client";

const [firstUrl, secondUrl] = (process.env.LIFECALC_TEST_URLS ?? "").split(" ");
const client = connect({ baseUrl: firstUrl });
const other = connect({ baseUrl: secondUrl, apiKey: "test-key-0123456789" });
const contract = { product: Product.WHOLE_LIFE, lives: [{ age: 40 }] };
const basis = { mortality: tableNamed("sult"), interest: flatRate(0.05) };

/** @param {Code} code @param {RegExp} message */
const failure = (code, message) => (/** @type {unknown} */ error) =>
  error instanceof ConnectError && error.code === code && message.test(error.rawMessage);

test("whole life cover matches Dickson, Hardy and Waters, table D.3", async () => {
  assert.equal((await client.quote({ contract, basis })).epv?.toFixed(5), "0.12106");
});

test("a model and a table that the server lacks are resent", async () => {
  const { data } = await client.getDemoData({ name: "mexico_conapo_female" });
  assert.ok(data);
  const fit = await client.fitModel({ data: [data], spec: { kind: ModelKind.LEE_CARTER } });
  await assert.rejects(
    other.forecast({ model: { model: { case: "id", value: fit.modelId } }, horizon: 5 }),
    failure(Code.NotFound, /^model\.id/),
  );
  const [population] = (await other.forecast({ model: modelOf(fit), horizon: 5 })).populations;
  const request = {
    contract: { ...contract, lives: [{ age: 40, riskClass: "women" }] },
    basis: { riskClasses: { women: tableOf(population) }, interest: flatRate(0.03), year: 2026 },
  };
  assert.deepEqual(await client.quote(request), await other.quote(request));
});

test("a portfolio reports its bad row and values the rest", async () => {
  const policies = {
    product: [Product.WHOLE_LIFE, Product.WHOLE_LIFE],
    policyId: ["a", "b"],
    age: [40, 17],
  };
  const reply = await client.valuePortfolio({ policies, basis });
  assert.deepEqual([reply.ok, reply.errors[0].policyId], [[true, false], "b"]);
});

test("errors carry their code and name the field", async () => {
  await assert.rejects(
    client.quote({ contract: { ...contract, product: Product.TERM }, basis }),
    failure(Code.InvalidArgument, /^contract\.term/),
  );
  await assert.rejects(
    client.getTable({ table: tableNamed("sutl") }),
    failure(Code.NotFound, /sult/),
  );
  await assert.rejects(
    connect({ baseUrl: secondUrl }).listTables({}),
    failure(Code.Unauthenticated, /key/),
  );
});

test("a lost connection is retried, and then reported", async () => {
  let losses = 2;
  /** @type {typeof fetch} */
  const flaky = (input, init) =>
    losses-- > 0 ? Promise.reject(new TypeError("fetch failed")) : fetch(input, init);
  assert.ok((await connect({ baseUrl: firstUrl, fetch: flaky }).listTables({})).tables.length > 0);
  losses = 2;
  await assert.rejects(
    connect({ baseUrl: firstUrl, fetch: flaky, retries: 1 }).listTables({}),
    failure(Code.Unavailable, /cannot be reached/),
  );
});

test("the timeout covers the retries", async () => {
  const down = () => Promise.reject(new TypeError("fetch failed"));
  await assert.rejects(
    connect({ baseUrl: firstUrl, fetch: down, timeoutMs: 50 }).listTables({}),
    failure(Code.DeadlineExceeded, /./),
  );
});
