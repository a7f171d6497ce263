import { splitList } from "../format.js";
import type { Control } from "../terms.js";
import { Button, Check, Select } from "./controls.js";
import { NumberField, TextField } from "./fields.js";

/** A value is shown up to this many characters. */
const longestValue = 80;

const valueText = (value: unknown) =>
  typeof value === "object" ? JSON.stringify(value).replaceAll('"', "").slice(0, longestValue) : String(value);

/** The field for one option. It gives `undefined` for the default. */
export function OptionField({
  control,
  value,
  onChange,
}: {
  control: Control;
  value: unknown;
  onChange(value: unknown): void;
}) {
  const { kind, label, placeholder, choices = [] } = control;
  const typed = { label, placeholder, patient: true };
  if (kind === "flag")
    return <Check label={label} checked={value === true} onChange={(on) => onChange(on || undefined)} />;
  if (kind === "number") return <NumberField {...typed} value={value as number | undefined} onCommit={onChange} />;
  if (kind === "given") {
    return (
      <div class="wrap">
        <span class="hint check">
          {label}: {valueText(value)}
        </span>
        <Button icon="close" label={`Remove ${label.toLowerCase()}`} onClick={() => onChange(undefined)} />
      </div>
    );
  }
  if (kind === "choice") {
    return (
      <Select
        label={label}
        value={valueText(value)}
        choices={choices.map(([one, text]) => [String(one), text] as const)}
        onChange={(chosen) => onChange(choices.find(([one]) => String(one) === chosen)![0])}
      />
    );
  }
  const take = (text: string) => onChange(text.trim() ? (kind === "list" ? splitList(text) : text.trim()) : undefined);
  return <TextField {...typed} value={[value ?? []].flat().join(", ")} onCommit={take} />;
}
