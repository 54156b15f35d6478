import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { csv, people } from "./data.js";
import { expect, test } from "./fixtures.js";

test("the page exports the ONNX file that the command does", async ({ app }, info) => {
  await app.open(csv("people.csv", people()));
  await app.data.trainQuickly();
  const exported = await app.result.export("ONNX model");
  expect(exported.name).toMatch(/\.onnx$/);
  for (const name of ["pay", "city", "prediction", "probabilities"]) expect(exported.buffer.includes(name)).toBe(true);

  const model = info.outputPath("model.kindling");
  writeFileSync(model, (await app.result.export("Model")).buffer);
  const command = process.env.KINDLING ?? "target/release/kindling";
  const written = execFileSync(command, ["export", model, "--to", "onnx"], { maxBuffer: 1e8 });
  expect(exported.buffer.equals(written)).toBe(true);
});

test("a model of free text is refused, with what to do instead", async ({ app }) => {
  const rows = people().map((row, place) => ({
    note: `a few plain words on visit ${place} of the year`,
    ...row,
  }));
  await app.open(csv("notes.csv", rows));
  await app.data.trainQuickly();
  await app.choose("Export", "ONNX model");
  await expect(app.alert).toContainText(/ONNX cannot express the step “Text: find words.*Leave out “note”/);
});
