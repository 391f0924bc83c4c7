import fc from "fast-check";
import { expect, test } from "vitest";
import { analyzerOf, applyPlan, oracleFaults } from "@/test/edits/apply";
import { checkEdit } from "@/test/edits/check";
import { document } from "@/test/edits/documents";
import { intentionsFor } from "@/test/edits/intentions";
import { isInputError } from "@/lib/schema/diagnostics";
import { planEdits } from "./plan";

const choices = fc.infiniteStream(fc.noBias(fc.nat()));
const picker = (numbers) => (items) => items[numbers.next().value % items.length];
const schemaOf = (files) => analyzerOf(files).analyze().schema;

test("an edit changes the model as meant and nothing else, keeps comments, and leaves valid DBML", () => {
  const kinds = new Set();
  const property = fc.property(document, choices, (files, numbers) => {
    const pick = picker(numbers);
    for (let turn = 0; turn < 8; turn++) {
      const intention = pick(intentionsFor(schemaOf(files), pick));
      const after = checkEdit(files, intention);
      if (after) kinds.add(intention.edit.kind);
      files = after ?? files;
    }
    expect(oracleFaults(files)).toEqual([]);
  });
  fc.assert(property, { seed: 20261220, numRuns: 50, endOnFailure: true });
  expect(kinds.size).toBeGreaterThanOrEqual(22);
});

test("edits made in one plan give the schema that they give one at a time", () => {
  const property = fc.property(document, choices, (start, numbers) => {
    const pick = picker(numbers);
    const edits = [];
    let files = start;
    for (let turn = 0; turn < 12; turn++) {
      const { edit } = pick(intentionsFor(schemaOf(files), pick));
      try {
        files = applyPlan(files, planEdits(analyzerOf(files), [edit]));
        edits.push(edit);
      } catch (error) {
        if (!isInputError(error)) throw error;
      }
    }
    const together = schemaOf(applyPlan(start, planEdits(analyzerOf(start), edits)));
    const expected = schemaOf(files);
    expect({ ...together, references: new Set(together.references) }).toEqual({
      ...expected,
      references: new Set(expected.references),
    });
  });
  fc.assert(property, { seed: 20261220, numRuns: 30, endOnFailure: true });
});
