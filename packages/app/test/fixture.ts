import { test as base, expect } from "vitest";
import { executablePath, startWorkbench, type Workbench } from "./browser.js";
import { User } from "./user.js";

const inChromium = base.extend<{ workbench: Workbench; user: User }>({
  workbench: [
    // oxlint-disable-next-line no-empty-pattern -- vitest reads what a fixture needs from this pattern
    async ({}, use) => {
      const workbench = await startWorkbench();
      await use(workbench);
      await workbench.stop();
    },
    { scope: "file" },
  ],
  async user({ workbench }, use) {
    const { page, address } = workbench;
    await workbench.reset();
    const faults: string[] = [];
    page.on("pageerror", ({ message }) => faults.push(message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("request", (request) => {
      const isOwnFile =
        request.method() === "GET" && /^(blob:)?http:\/\/127\.0\.0\.1:\d+\/[^?]*(\?token=\w+)?$/.test(request.url());
      if (!isOwnFile) faults.push(`${request.method()} ${request.url()}`);
    });
    const user = new User(page);
    await user.visit(address);
    await use(user);
    for (const event of ["pageerror", "console", "request"]) page.removeAllListeners(event);
    expect(faults).toEqual([]);
  },
});

const hangLimit = 480_000;

/** A test on a new, empty page. It also fails if the page logs an error or sends anything out. */
export function test(name: string, run: (given: { user: User; workbench: Workbench }) => Promise<void>): void {
  if (executablePath) return inChromium(name, ({ user, workbench }) => run({ user, workbench }), hangLimit);
  if (process.env.CI) throw new Error("The tests of the workbench need chromium on the PATH.");
  process.stderr.write(`Skipped, as there is no chromium on the PATH: workbench, ${name}\n`);
  base.skip(name);
}

/** Matches numbers that agree with these to the digits that the page shows. */
export function near(values: readonly number[], digits = 5): unknown[] {
  return values.map((value) => expect.closeTo(value, digits - 1.01 - Math.floor(Math.log10(Math.abs(value) || 1))));
}
