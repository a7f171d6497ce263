import type { ReadOptions, Problem } from "@curvesmith/io";
import { splitList } from "../format.js";
import { readAgain, report, type Reading } from "../state/opening.js";
import { Button, Fold, Select } from "../ui/controls.js";
import { NumberField, TextField } from "../ui/fields.js";
import { Icon } from "../ui/icon.js";

const dateOrders = { dmy: "day, month, year", mdy: "month, day, year", ymd: "year, month, day" };
const automatic = ["", "Automatic"] as const;

/** The ways out of a problem, each with the words for its button. */
function remedies({ option, choices = [] }: Problem, { options, sheets }: Reading): [string, ReadOptions][] {
  if (!option || !choices.length || (option === "delimiter" && sheets?.length)) return [];
  if (option === "missing") {
    const words = choices.map((word) => `“${word}”`).join(", ");
    return [[`Treat ${words} as missing`, { missing: [...(options.missing ?? []), ...choices] }]];
  }
  return choices.map((choice) => {
    if (option === "decimal") return [`Decimal ${choice === "," ? "comma" : "point"}`, { decimal: choice as "." }];
    if (option === "dateOrder") return [`Read as ${dateOrders[choice as "dmy"]}`, { dateOrder: choice as "dmy" }];
    if (option === "header")
      return [choice === "true" ? "First row is names" : "No header", { header: choice === "true" }];
    if (option === "skip") return [`Skip ${choice} lines`, { skip: Number(choice) }];
    return [`${option === "delimiter" ? "Split at" : "Use"} ${choice}`, { [option]: choice }];
  });
}

function ReadingOptions({ reading }: { reading: Reading }) {
  const { delimiter = "", decimal = "", dateOrder = "", header, skip, encoding = "", missing = [] } = reading.options;
  const set = (change: ReadOptions) => readAgain(reading, change);
  return (
    <Fold title="Reading options">
      <div class="wrap">
        <Select
          label="Separator"
          value={delimiter}
          choices={[automatic, "comma", "semicolon", "tab", "space"]}
          onChange={(it) => set({ delimiter: it || undefined })}
        />
        <Select
          label="Decimal mark"
          value={decimal}
          choices={[automatic, [".", "point"], [",", "comma"]]}
          onChange={(it) => set({ decimal: it || undefined })}
        />
        <Select
          label="Dates"
          value={dateOrder}
          choices={[automatic, ...(Object.entries(dateOrders) as ["dmy", string][])]}
          onChange={(it) => set({ dateOrder: it || undefined })}
        />
        <Select
          label="First row"
          value={String(header ?? "")}
          choices={[automatic, ["true", "names"], ["false", "values"]]}
          onChange={(it) => set({ header: it ? it === "true" : undefined })}
        />
        <NumberField
          label="Lines to skip"
          patient
          placeholder="Automatic"
          value={skip}
          onCommit={(it) => set({ skip: it })}
        />
        <TextField
          label="Missing values"
          patient
          placeholder="-999, none"
          value={missing.join(", ")}
          onCommit={(it) => set({ missing: splitList(it) })}
        />
        <TextField
          label="Encoding"
          patient
          placeholder="Automatic"
          value={encoding}
          onCommit={(it) => set({ encoding: it.trim() || undefined })}
        />
      </div>
    </Fold>
  );
}

/** What there is to know about the file that was last read, and the means to read it another way. */
export function ReadingReport() {
  const reading = report.value;
  if (!reading) return null;
  const { file, table, failure, options, sheets = [] } = reading;
  const notes: readonly Problem[] = failure
    ? [{ ...failure.problem, code: failure.code, message: failure.message }]
    : table!.notes;
  return (
    <section class={`report ${failure ? "error" : notes.length ? "warning" : ""}`} aria-label="Reading the file">
      {notes.length > 0 && <Icon name="warning" />}
      <div class="stack">
        <div class="stack" role="alert">
          <strong>{failure ? `${file.name} could not be read` : `${file.name} was read`}</strong>
          {notes.map((note) => (
            <div key={note.message} class="stack">
              <p>{note.message}</p>
              <div class="actions">
                {remedies(note, reading).map(([text, change]) => (
                  <Button key={text} onClick={() => readAgain(reading, change)}>
                    {text}
                  </Button>
                ))}
              </div>
            </div>
          ))}
        </div>
        {sheets.length > 1 && (
          <div class="wrap">
            <Select
              label="Sheet"
              value={table?.sheet ?? String(options.sheet ?? "")}
              choices={sheets}
              onChange={(sheet) => readAgain(reading, { sheet })}
            />
          </div>
        )}
        {!file.name.endsWith(".json") && <ReadingOptions reading={reading} />}
      </div>
      <Button icon="close" label="Close this message" onClick={() => (report.value = undefined)} />
    </section>
  );
}
