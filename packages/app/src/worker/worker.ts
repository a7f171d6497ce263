// The entry of every worker.
import type { Request } from "./protocol.js";
import { respond } from "./respond.js";

// WebKit runs this module a second time when a lazily loaded one imports from it. Only the first run may answer.
self.onmessage ??= ({ data: request }: MessageEvent<Request>) =>
  respond(request)
    .then((reply) => postMessage(reply))
    .catch(reportError);
