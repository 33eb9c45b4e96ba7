/** The three services as one object, on the server's JSON port. */

import {
  type Client,
  Code,
  ConnectError,
  createClient,
  type Interceptor,
} from "@connectrpc/connect";
import { createConnectTransport } from "@connectrpc/connect-web";
import { ForecasterService, PricingService, TableBuilderService } from "./gen/index.js";
import { withValues } from "./references.js";

export interface ClientOptions {
  /** The server's JSON port, such as "http://127.0.0.1:8080". */
  baseUrl: string;
  /** The key, if the server asks for one. */
  apiKey?: string;
  /** Milliseconds that a call may take, its retries included. Default: 120000. */
  timeoutMs?: number;
  /** How often a call is sent again while the server is unavailable or busy. Default: 5. */
  retries?: number;
  /** In place of the global `fetch`, for example to present a client certificate. */
  fetch?: typeof fetch;
}

export type LifecalcClient = Client<typeof TableBuilderService> &
  Client<typeof ForecasterService> &
  Client<typeof PricingService>;

const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 2000;

/** A method for every call. A call that fails rejects with a `ConnectError`. */
export function connect(options: ClientOptions): LifecalcClient {
  const transport = createConnectTransport({
    baseUrl: options.baseUrl,
    defaultTimeoutMs: options.timeoutMs ?? 120_000,
    fetch: reportingLoss(options.fetch ?? fetch),
    interceptors: [authorise(options.apiKey), resendValues, retry(options.retries ?? 5)],
  });
  return {
    ...createClient(TableBuilderService, transport),
    ...createClient(ForecasterService, transport),
    ...createClient(PricingService, transport),
  };
}

/** Connect reports a failed connection as `unknown`, which would not be retried. */
function reportingLoss(send: typeof fetch): typeof fetch {
  return (input, init) =>
    send(input, init).catch((cause: unknown) => {
      if (init?.signal?.aborted) throw cause;
      throw new ConnectError("the server cannot be reached", Code.Unavailable, {}, [], cause);
    });
}

function authorise(apiKey: string | undefined): Interceptor {
  return (next) => (request) => {
    if (apiKey) request.header.set("Authorization", `Bearer ${apiKey}`);
    return next(request);
  };
}

const resendValues: Interceptor = (next) => async (request) => {
  try {
    return await next(request);
  } catch (error) {
    if (request.stream || ConnectError.from(error).code !== Code.NotFound) throw error;
    const message = withValues(request.message);
    if (message === request.message) throw error;
    return next({ ...request, message });
  }
};

/** Every call is a pure function, so one that was lost is simply sent again. */
function retry(retries: number): Interceptor {
  return (next) => async (request) => {
    for (let attempt = 0; ; attempt++) {
      try {
        return await next(request);
      } catch (error) {
        if (attempt >= retries || !isPassing(ConnectError.from(error))) throw error;
      }
      const pause = Math.min(FIRST_PAUSE_MS * 2 ** attempt, LONGEST_PAUSE_MS);
      await new Promise((resume) => setTimeout(resume, pause * (0.8 + 0.4 * Math.random())));
      request.signal.throwIfAborted();
    }
  };
}

/** A full queue says when to come back; a request past a limit does not. */
function isPassing(error: ConnectError): boolean {
  return (
    error.code === Code.Unavailable ||
    error.details.some((detail) => "type" in detail && detail.type === "google.rpc.RetryInfo")
  );
}
