import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  ssr: { resolve: { conditions: ["@curvesmith/source"] } },
  test: {
    include: ["**/*.test.ts"],
    exclude: ["**/{node_modules,dist,build}/**"],
    // The default keeps one core idle, which on two cores doubles the time.
    maxWorkers: availableParallelism(),
    maxConcurrency: 2,
    // A limit against hangs only: speed is the benchmarks' business.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
