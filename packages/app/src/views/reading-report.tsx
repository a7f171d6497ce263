import type { Problem } from "@curvesmith/core";
import type { ReadOptions } from "@curvesmith/io";
import { readAgain, type Reading, report } from "../state/opening.js";
import { readControls, settingText } from "../terms.js";
import { Button, Fold, Select } from "../ui/controls.js";
import { Icon } from "../ui/icon.js";
import { OptionField } from "../ui/option-field.js";
import { ProblemText } from "../ui/problem.js";

/** The ways out of a problem, each with the words for its button. */
function remedies(
  { option, choices = [], phrase = [] }: Problem,
  { options, sheets }: Reading,
): [string, ReadOptions][] {
  if (!option || !choices.length || (option === "delimiter" && sheets?.length)) return [];
  if (option === "missing") {
    const words = choices.map((word) => `“${word}”`).join(", ");
    const mayBeData = phrase.some(
      (part) => typeof part === "object" && part.kind === "option" && part.option === "keepFill",
    );
    const asMissing: [string, ReadOptions] = [
      `Treat ${words} as missing`,
      { missing: [...(options.missing ?? []), ...choices] },
    ];
    return mayBeData ? [asMissing, [`Keep ${words} as data`, { keepFill: true }]] : [asMissing];
  }
  const isNumber = (choice: string) => readControls[option]?.kind === "number" && choice !== "all";
  return choices.map((choice) => {
    const value = option === "header" ? choice === "true" : isNumber(choice) ? Number(choice) : choice;
    return [settingText(option, choice), { [option]: value }];
  });
}

function ReadingOptions({ reading }: { reading: Reading }) {
  return (
    <Fold title="Reading options">
      <div class="wrap">
        {Object.entries(readControls).map(([option, control]) => (
          <OptionField
            key={option}
            control={control}
            value={reading.options[option as keyof ReadOptions]}
            onChange={(value) => readAgain(reading, { [option]: value })}
          />
        ))}
      </div>
    </Fold>
  );
}

/** What there is to know about the file that was last read, and the means to read it another way. */
export function ReadingReport() {
  const reading = report.value;
  if (!reading) return null;
  const { file, table, failure, options, sheets = [] } = reading;
  const notes = failure ? [failure] : table!.notes;
  return (
    <section class={`report ${failure ? "error" : notes.length ? "warning" : ""}`} aria-label="Reading the file">
      {notes.length > 0 && <Icon name="warning" />}
      <div class="stack">
        <div class="stack" role="alert">
          <strong>{failure ? `${file.name} could not be read` : `${file.name} was read`}</strong>
          {notes.map((note) => (
            <div key={note.message} class="stack">
              <p>
                <ProblemText problem={note} />
              </p>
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
