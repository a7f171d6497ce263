/// <reference types="node" />
import { serialize } from "node:v8";
import { type Problem, toError } from "@curvesmith/core";
import { solveInWorker } from "@curvesmith/fit";
import { callFor } from "../batch/series.js";
import type { Order, Reply } from "../batch/types.js";
import { defaultRegistry } from "../models/registry.js";
import { createResolver, type Resolver } from "../models/resolve.js";
import { loadPlugins } from "./plugins.js";

// The pool would wait for ever for a thread that a plugin has ended.
process.exit = (status) => {
  throw new Error(`a plugin crashed, by ending its thread with status ${status}`);
};

const resolvers = new Map<string, Resolver>();

async function resolverFor(urls: readonly string[]): Promise<Resolver> {
  const key = JSON.stringify(urls);
  if (!resolvers.has(key)) {
    const plugins = (await loadPlugins(urls)).filter((plugin) => !defaultRegistry.plugins.includes(plugin));
    resolvers.set(key, createResolver(defaultRegistry.with(plugins)));
  }
  return resolvers.get(key)!;
}

/** What a thread does with each run of series. */
export default async function solveRun({ model, options, series: run, plugins }: Order): Promise<Reply> {
  const resolve = await resolverFor(plugins);
  const failures = new Map<number, Problem>();
  const findings = run.map((series, place) => {
    try {
      return solveInWorker(callFor(resolve, series, model, options));
    } catch (error) {
      failures.set(place, toError(error).problem);
      return null;
    }
  });
  // Copied, not transferred: once a thread has detached any buffer, V8 checks for that at each use of a typed array.
  return { findings: serialize(findings), failures };
}
