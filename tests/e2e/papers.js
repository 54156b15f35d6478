// Made-up PDFs and pictures.

import { createHash } from "node:crypto";
import { file } from "./data.js";

async function onNewPage(context, html, take) {
  const page = await context.newPage();
  await page.setViewportSize({ width: 640, height: 200 });
  await page.setContent(`<body style="font: 20px / 1.4 sans-serif; margin: 24px">${html}</body>`);
  const taken = await take(page);
  await page.close();
  return taken;
}

/** Printed by the browser, a page for each piece of HTML. */
export async function pdf(context, name, ...pages) {
  const html = pages.map((page, at) => `<div style="min-height: 1px; ${at ? "break-before: page" : ""}">${page}</div>`);
  return file(name, await onNewPage(context, html.join(""), (page) => page.pdf()));
}

export async function picture(context, name, html) {
  const type = name.endsWith(".png") ? "png" : "jpeg";
  return file(name, await onNewPage(context, html, (page) => page.screenshot({ type })));
}

/** HTML that shows the words only as a picture. */
export async function scanned(context, words) {
  const { buffer } = await picture(context, "scan.jpg", words);
  return `<img style="width: 100%" src="data:image/jpeg;base64,${buffer.toString("base64")}">`;
}

/** Grey and unpacked, a page for each line of words. */
export async function tiff(context, name, ...lines) {
  const [width, height, directoryBytes] = [800, 100, 2 + 6 * 12 + 4];
  const draw = ([words, width, height]) => {
    const pen = new OffscreenCanvas(width, height).getContext("2d");
    Object.assign(pen, { font: "40px sans-serif" }).fillText(words, 20, 60);
    return [...pen.getImageData(0, 0, width, height).data.filter((_, at) => at % 4 === 3)];
  };
  const parts = [Buffer.from([0x49, 0x49, 42, 0, 8, 0, 0, 0])];
  for (const [at, words] of lines.entries()) {
    const ink = await onNewPage(context, "", (page) => page.evaluate(draw, [words, width, height]));
    const [directory, start] = [Buffer.alloc(directoryBytes), Buffer.concat(parts).length + directoryBytes];
    const tags = { 256: width, 257: height, 258: 8, 262: 0, 273: start, 279: ink.length };
    let end = directory.writeUInt16LE(6);
    for (const [tag, value] of Object.entries(tags)) {
      // The tag and the type of a long, a count of one, and the value.
      for (const word of [Number(tag) + (4 << 16), 1, value]) end = directory.writeUInt32LE(word, end);
    }
    directory.writeUInt32LE(at + 1 < lines.length ? start + ink.length : 0, end);
    parts.push(directory, Buffer.from(ink));
  }
  return file(name, Buffer.concat(parts));
}

/** The first object is the catalogue. */
export function assembled(name, objects, trailer = "") {
  let text = "%PDF-1.4\n";
  const entries = objects.map((object, at) => {
    const entry = `${String(text.length).padStart(10, "0")} 00000 n \n`;
    text += `${at + 1} 0 obj\n${object}\nendobj\n`;
    return entry;
  });
  const size = objects.length + 1;
  const ending = `trailer\n<< /Size ${size} /Root 1 0 R ${trailer} >>\nstartxref\n${text.length}\n%%EOF`;
  return file(name, Buffer.from(`${text}xref\n0 ${size}\n0000000000 65535 f \n${entries.join("")}${ending}`, "latin1"));
}

export const CATALOGUE = "<< /Type /Catalog /Pages 2 0 R >>";

/** One page, whose contents are the fourth object. */
export const onePage = (font, contents) => [
  CATALOGUE,
  "<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
  `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 600 800] /Contents 4 0 R /Resources << /Font << /F ${font} >> >> >>`,
  `<< /Length ${contents.length} >>\nstream\n${contents}\nendstream`,
];

/** One page of Helvetica with these annotations, each the inside of a dictionary. */
export function form(name, contents, annotations) {
  const [, pages, page, stream] = onePage("<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>", contents);
  const list = `[${annotations.map((_, at) => `${at + 5} 0 R`).join(" ")}]`;
  return assembled(name, [
    CATALOGUE.replace(">>", `/AcroForm << /Fields ${list} >> >>`),
    pages,
    page.replace("/Contents", `/Annots ${list} /Contents`),
    stream,
    ...annotations.map((inside) => `<< /Type /Annot /F 4 ${inside} >>`),
  ]);
}

function rc4(key, bytes) {
  const state = Array.from({ length: 256 }, (_, at) => at);
  const swap = (a, b) => state.splice(a, 1, ...state.splice(b, 1, state[a]));
  for (let i = 0, j = 0; i < 256; i++) {
    j = (j + state[i] + key[i % key.length]) % 256;
    swap(i, j);
  }
  let [i, j] = [0, 0];
  return Buffer.from(bytes).map((byte) => {
    i = (i + 1) % 256;
    j = (j + state[i]) % 256;
    swap(i, j);
    return byte ^ state[(state[i] + state[j]) % 256];
  });
}

/** With revision 2 of the standard security handler, which is the simplest. */
export function locked(name, words, password) {
  const md5 = (...parts) => createHash("md5").update(Buffer.concat(parts)).digest();
  const padding = Buffer.from("28bf4e5e4e758a4164004e56fffa01082e2e00b6d0683e802f0ca9fe6453697a", "hex");
  const [owner, id, permissions] = [Buffer.alloc(32, 1), Buffer.alloc(16, 2), Buffer.alloc(4, 255)];
  const key = md5(Buffer.concat([Buffer.from(password), padding], 32), owner, permissions, id).subarray(0, 5);
  const contentsKey = md5(key, Buffer.from([4, 0, 0, 0, 0])).subarray(0, 10);
  const contents = rc4(contentsKey, `BT /F 12 Tf 50 700 Td (${words}) Tj ET`).toString("latin1");
  const [o, u, i] = [owner, rc4(key, padding), id].map((bytes) => `<${bytes.toString("hex")}>`);
  const objects = onePage("<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>", contents);
  return assembled(name, objects, `/ID [${i} ${i}] /Encrypt << /Filter /Standard /V 1 /R 2 /P -1 /O ${o} /U ${u} >>`);
}
