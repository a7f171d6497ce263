import { describe, expect, it } from "vitest";
import { run } from "../src/index.js";
import { census, curvesmith, example, piped } from "./command.js";

describe("a wrong call exits with 2, prints no result, and names its cause in terms of flags", () => {
  it.each([
    ["--modle poly2", "(bad-option): Unknown option '--modle'\n(Did you mean --model?)"],
    ["-m pol2", '(unknown-model): There is no model named "pol2". Did you mean "poly2"? See "curvesmith models"'],
    ["-m a*x+", "\n  a*x+\n      ^\n"],
    ["-m a*t+b", "with --independent"],
    ["-m poly2 -x nope", 'There is no column "nope"'],
    ["-m poly2 --start q=1", '--start names the unknown coefficient "q"'],
    ["-m exp1 --max-iter -3", "--max-iter is -3"],
    ["-m exp1 --algorithm newton", '--algorithm is "newton"'],
    ["-m poly2 --level 95", "such as 0.95, or a percentage"],
    ["-m poly2 --exclude 30", "--exclude names row 30, and the data have 21 rows"],
    ["-m poly2 --domain 1900,1800", "--domain runs backwards"],
    ["-m poly2 --domain 2023-02-31,", "There is no date 2023-02-31"],
    ["-m poly2 --time-unit years", '--time-unit needs dates, and "cdate" holds numbers'],
    ["-m smoothingspline --smoothing-param 2", "--smoothing-param is 2"],
    ["-m poly2 --sigma 2", "write 2.0"],
    ["-m poly2 --title Census", "--title needs --plot"],
    ["-m poly2 --shared p1", "--shared needs --by"],
    ["-m poly2 --plot census.pdf", "must end in .svg or .png"],
    ["-m poly2 --delimiter ab", '--delimiter is "ab", and must be'],
    ["-m poly2 --plugin ./absent.mjs", "(bad-plugin)"],
    ["-m poly2 --sigma 5", "write 5.0"],
    ["-m poly2 --save --json", "--save needs a value"],
    ["-m poly2 --domain 1800,1850 --domain=1900,1950", "--domain takes one value"],
    ["-m poly2 -y 1 --y 2", "--y takes one value"],
    ["-m a*x + b", "Too many arguments"],
    ["--fixed a=1", "--fixed needs --model"],
  ])("%s", async (flags, message) => {
    const { status, stdout, stderr } = await curvesmith("fit", census, ...flags.split(" "));
    expect(stderr).toContain(message);
    expect(stderr).toMatch(/^Error \([a-z-]+\): /);
    expect([status, stdout]).toEqual([2, ""]);
  });
});

describe("bad data exit with 1, and the message names the place", () => {
  it.each([
    ["", "", "(bad-file): The file is empty"],
    ["x,y\n1,2\n2,oops\n3,4\n4,5\n", "", 'Line 3, column 2 ("y"): "oops" is not a number'],
    ["x;y\n1;1,234\n2;2,345\n3;3,456\n", "", "--decimal"],
    ["x,y\n03/04/2021,1\n04/04/2021,2\n05/04/2021,3\n", "", "--date-order dmy"],
    ["x,y\n1,2\n", "", "(too-few-points)"],
    ["x,y,s\n1,2,1\n\n2,3,0\n3,5,1\n", "--sigma s", '"s" on line 4 is 0'],
  ])("%j %s", async (input, flags, message) => {
    const { status, stdout, stderr } = await piped(input, [
      "fit",
      "-",
      "-m",
      "poly1",
      ...flags.split(" ").filter(Boolean),
    ]);
    expect(stderr).toContain(message);
    expect([status, stdout]).toEqual([1, ""]);
  });

  it("a missing file", async () => {
    const { status, stderr } = await curvesmith("fit", example("absent"));
    expect(stderr).toMatch(/^Error \(bad-file\): Cannot read ".*absent.csv": there is no such file or folder\.\n$/);
    expect(status).toBe(1);
  });
});

describe("standard streams", () => {
  async function withStreams(args: string[], code?: string) {
    let stderr = "";
    const status = await run(args, {
      stdin: Object.assign((async function* () {})(), { isTTY: true }),
      stdout: { write: (_, done) => done?.(code ? Object.assign(new Error(code), { code }) : null) },
      stderr: { write: (text) => (stderr += text) },
    });
    return { status, stderr };
  }

  it("does not wait on a keyboard", async () => {
    expect(await withStreams(["fit", "-"])).toEqual({ status: 2, stderr: expect.stringContaining("nothing is piped") });
  });

  it("keeps its warnings and its status when the reader has gone", async () => {
    expect(await withStreams(["models"], "EPIPE")).toEqual({ status: 0, stderr: "" });
    const stopped = await withStreams(["fit", census, "-m", "exp1", "--start", "1,0", "--max-iter", "1"], "EPIPE");
    expect(stopped).toEqual({ status: 1, stderr: expect.stringContaining("not-converged") });
  });

  it("fails when the result cannot be written", async () => {
    expect(await withStreams(["models"], "ENOSPC")).toEqual({
      status: 1,
      stderr: expect.stringContaining("Cannot write to standard output"),
    });
  });

  it("lets no name from a file drive the terminal", async () => {
    const { stdout } = await piped("x,a\u001b[2Jb\n1,2\n2,3\n", ["stats", "-"]);
    expect(stdout).toContain("[2Jb");
    expect(stdout).not.toContain("\u001b");
  });
});
