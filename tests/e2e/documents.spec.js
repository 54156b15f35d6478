import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { AxeBuilder } from "@axe-core/playwright";
import { file } from "./data.js";
import { expect, test } from "./fixtures.js";
import { assembled, CATALOGUE, form, locked, onePage, pdf, picture, scanned, tiff } from "./papers.js";

const HARBOUR = "The harbour was quiet when the ferry left for the islands.";
const GARDEN = "Apples and pears grow along the garden wall.";

/** The whole table that is on screen, once it has this name. */
async function opened(app, name) {
  await expect(app.heading).toHaveText(name);
  const { buffer } = await app.download(() => app.choose("Table actions", "Download as CSV"));
  return buffer.toString().slice(1).trimEnd().split("\r\n");
}

test("a PDF becomes a row for each page, and its libraries load only then", async ({ app, context, requests }) => {
  const long = "Many words follow one another here until the line is full and has to wrap. ".repeat(4).trim();
  const paper = await pdf(context, "notes.pdf", `<p>${long}</p><p>Café “five” &lt;b&gt;</p>`, "", GARDEN);
  await app.start();
  expect(requests.filter((url) => url.includes("/documents/"))).toEqual([]);
  await app.pick(paper);
  await expect(app.dialog).toContainText("Found text on 2 pages of 1 file");
  await expect(app.dialog).toContainText("Left out: 1 page without words.");
  await app.button("Open").click();
  expect(await opened(app, "notes.csv")).toEqual([
    "file,page,text",
    `notes.pdf,1,"${long}\n\nCafé “five” <b>"`,
    `notes.pdf,3,${GARDEN}`,
  ]);
  expect(requests.filter((url) => /tesseract|english/.test(url))).toEqual([]);
  await app.saved();
  await app.page.reload();
  await expect(app.data.row(1).last()).toHaveText(GARDEN);
});

test("pictures of text are read without a question", async ({ app, context }) => {
  const tilted = `<div style="rotate: 3deg; margin-top: 40px">${HARBOUR}<br>${GARDEN}</div>`;
  const pictures = [await picture(context, "b.jpg", tilted), await picture(context, "a.png", HARBOUR)];
  await app.start();
  await app.pick(...pictures);
  expect(await opened(app, "Documents.csv")).toEqual(["file,text", `a.png,${HARBOUR}`, `b.jpg,${HARBOUR} ${GARDEN}`]);
});

test("every page of a TIFF is read, and can be one row", async ({ app, context }) => {
  const fax = await tiff(context, "fax.TIF", "The first page is here", "And the second follows");
  await app.start();
  await app.pick(fax);
  await app.page.getByRole("radio", { name: /^A row for each file/ }).check();
  await app.button("Open").click();
  expect(await opened(app, "fax.csv")).toEqual([
    "file,text",
    'fax.TIF,"The first page is here\n\nAnd the second follows"',
  ]);
});

test("pages without a text layer get an offer to read them as scans", async ({ app, context, page }) => {
  const paper = await pdf(context, "mixed.pdf", HARBOUR, await scanned(context, GARDEN));
  await page.setViewportSize({ width: 375, height: 800 });
  await page.emulateMedia({ colorScheme: "dark" });
  await app.start();
  await app.pick(paper, locked("pay.pdf", HARBOUR, "secret"));
  await expect(app.dialog).toContainText("1 page looks like a scan.");
  expect((await new AxeBuilder({ page }).include("dialog.documents").analyze()).violations).toEqual([]);
  await app.button("Read it as a scan").click();
  await page.getByRole("radio", { name: /^A row for each page/ }).check();
  await app.button("Open").click();
  expect(await opened(app, "Documents.csv")).toEqual([
    "file,page,text",
    `mixed.pdf,1,${HARBOUR}`,
    `mixed.pdf,2,${GARDEN}`,
  ]);
});

test("a scan with a line of real text is a scan, and a letter with a logo is not", async ({ app, context }) => {
  const stamp = "Received by the records office on the third of May";
  const logo = (await scanned(context, "Acme")).replace("100%", "20%");
  const pictures = [await scanned(context, GARDEN), await scanned(context, ""), await scanned(context, "")];
  const paper = await pdf(context, "post.pdf", `<p>${stamp}</p>${pictures.join("")}`, `${logo}<p>${HARBOUR}</p>`);
  await app.start();
  await app.pick(paper);
  await expect(app.dialog).toContainText("1 page looks like a scan.");
  await app.button("Read it as a scan").click();
  await app.button("Open").click();
  expect((await opened(app, "post.csv")).map((line) => line.replace(/\s+/g, " "))).toEqual([
    "file,page,text",
    `post.pdf,1,"${stamp} ${GARDEN}"`,
    `post.pdf,2,${HARBOUR}`,
  ]);
});

test("what was filled in on a form stands after its label, and no request fails", async ({ app, context }) => {
  const field = (y, inside) => `/Subtype /Widget /Rect [200 ${y - 4} 400 ${y + 14}] ${inside}`;
  const box = "/FT /Btn /AP << /N << /Yes 4 0 R /Off 4 0 R >> >>";
  const paper = form("claim.pdf", "BT /F 12 Tf 50 700 Td (Name:) Tj 0 -40 Td (Country:) Tj 0 -40 Td (Notes) Tj ET", [
    field(600, "/FT /Tx /T (notes) /V (It arrived broken)"),
    field(700, "/FT /Tx /T (name) /V (Zo\xeb)"),
    field(660, "/FT /Ch /T (country) /Opt [[(NO) (Norway)] [(IT) (Italy)]] /V (IT)"),
    field(560, `${box} /T (urgent) /V /Yes /AS /Yes`),
    field(540, `${box} /T (gift) /V /Off /AS /Off`),
    field(520, "/FT /Tx /Ff 8192 /T (pin) /V (1234)"),
    "/Subtype /FreeText /Rect [50 400 300 420] /DA (/F 12 Tf) /Contents (Refund sent)",
  ]);
  const failed = [];
  context.on("response", (response) => response.status() >= 400 && failed.push(response.url()));
  await app.start();
  await app.pick(paper);
  expect(await opened(app, "claim.csv")).toEqual([
    "file,text",
    'claim.pdf,"Name: Zoë\nCountry: Italy\nNotes\nIt arrived broken\nurgent: Yes\nRefund sent"',
  ]);
  expect(failed).toEqual([]);
});

test("a PDF is read where streams cannot be iterated, as in Safari", async ({ app, context, page }) => {
  const paper = await pdf(context, "note.pdf", HARBOUR);
  await app.start();
  await page.route("**/documents/worker.js*", async (route) => {
    const response = await route.fetch();
    const body = `delete ReadableStream.prototype[Symbol.asyncIterator];${await response.text()}`;
    await route.fulfill({ response, body });
  });
  await app.pick(paper);
  expect(await opened(app, "note.csv")).toEqual(["file,text", `note.pdf,${HARBOUR}`]);
});

test("folders become labels, and the model scores new PDFs", async ({ app, page }, info) => {
  const paper = (name, words) =>
    assembled(
      name,
      onePage("<< /Type /Font /Subtype /Type1 /BaseFont /Times-Roman >>", `BT /F 9 Tf 9 9 Td (${words}) Tj ET`),
    );
  const write = ({ name, buffer }) => {
    mkdirSync(dirname(info.outputPath(name)), { recursive: true });
    writeFileSync(info.outputPath(name), buffer);
  };
  for (const [label, words] of Object.entries({ sea: HARBOUR, land: GARDEN })) {
    for (let n = 1; n <= 15; n++) write(paper(`letters/${label}/${n}.pdf`, `${words} Letter ${n}.`));
  }
  write(file("letters/.DS_Store", "\0\0\0\x01"));
  await app.start();
  await page.getByLabel("Choose a folder").setInputFiles(info.outputPath("letters"));
  const lines = await opened(app, "letters.csv");
  expect([lines.length, lines[0], lines[2]]).toEqual([31, "file,text,label", `land/2.pdf,${GARDEN} Letter 2.,land`]);
  await expect(app.alert).toHaveCount(0);
  await expect(app.data.target).toHaveValue("label");
  await app.data.trainQuickly();
  expect(await app.result.predictions(paper("new.pdf", "The ferry left the harbour."))).toMatch(/\r\nsea,.*new\.pdf/);
});

test("Japanese text is read through the character maps", async ({ app }) => {
  const system = "/CIDSystemInfo << /Registry (Adobe) /Ordering (Japan1) /Supplement 2 >>";
  const glyphs = `<< /Type /Font /Subtype /CIDFontType0 /BaseFont /Mincho ${system} /FontDescriptor << /FontName /Mincho /Flags 6 >> >>`;
  const font = `<< /Type /Font /Subtype /Type0 /BaseFont /Mincho /Encoding /90ms-RKSJ-H /DescendantFonts [${glyphs}] >>`;
  await app.start();
  await app.pick(assembled("nihon.pdf", onePage(font, "BT /F 12 Tf 50 700 Td <93fa967b> Tj ET")));
  expect(await opened(app, "nihon.csv")).toEqual(["file,text", "nihon.pdf,日本"]);
});

test("a locked PDF opens with its password", async ({ app, page }) => {
  await app.start();
  await app.pick(locked("pay.pdf", HARBOUR, "secret"));
  for (const [said, typed] of [
    ["It is locked with a password.", "guess"],
    ["That is not its password.", "secret"],
  ]) {
    await expect(app.alert).toContainText(said);
    await page.getByLabel("Password of pay.pdf").fill(typed);
    await app.button("Unlock").click();
  }
  expect(await opened(app, "pay.csv")).toEqual(["file,text", `pay.pdf,${HARBOUR}`]);
});

test("each file that cannot be read is named with its cause", async ({ app, context }) => {
  const [whole, blank] = [await pdf(context, "", HARBOUR), await picture(context, "white.png", "")];
  const vast = Buffer.from(blank.buffer).fill(1, 16, 24);
  const cases = [
    [await pdf(context, "blank.pdf", "", ""), "It is empty: its pages are blank."],
    [file("cut.pdf", whole.buffer.subarray(0, 400)), "It is damaged"],
    [file("cut.tif", "II*\0\xff\xff\0\0".padEnd(40)), "It is damaged"],
    [assembled("none.pdf", [CATALOGUE, "<< /Type /Pages /Kids [] /Count 0 >>"]), "It is empty: it has no pages."],
    [file("nothing.pdf", ""), "It is empty: it has 0 bytes."],
    [file("table.jpg", "a,b\n1,2\n".repeat(9)), "It is damaged, or not a picture."],
    [file("table.pdf", "a,b\n1,2\n"), "It is not a PDF"],
    [file("vast.png", vast), "It has more than 150 million pixels"],
    [blank, "No words were found in it."],
  ];
  await app.start();
  await app.pick(...cases.map(([bad]) => bad));
  await expect(app.alert).toContainText(cases.map(([{ name }, cause]) => `${name} ${cause}`));
  await expect(app.button("Open")).toHaveCount(0);
  await app.button("Close").click();
  await expect(app.dialog).toHaveCount(0);
  await expect(app.projects).toHaveCount(0);
});

test("Cancel ends the reading, and the files that came along still open", async ({ app, context, page }) => {
  const photo = await picture(context, "photo.png", HARBOUR);
  await app.start();
  // A reader that stays half way, so that the test does not race the real one.
  await page.route("**/documents/worker.js*", (route) =>
    route.fulfill({
      contentType: "text/javascript",
      body: "onmessage = ({ ports }) => ports[0].postMessage({ share: 0.5 });",
    }),
  );
  const started = page.waitForEvent("worker", (worker) => worker.url().includes("/documents/"));
  await app.pick(photo, file("sums.csv", "a,b\n1,2\n3,4\n"));
  const stopped = (await started).waitForEvent("close");
  await expect(app.dialog.getByRole("progressbar")).toHaveAttribute("aria-valuenow", "50");
  await app.button("Cancel").click();
  await stopped;
  await expect(app.heading).toHaveText("sums.csv");
});
