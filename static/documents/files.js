// Which of the files that came together are documents, and the table that their text makes.

/** @import { Document, NamedFile, Row } from "./documents.js" */

const HIDDEN = /(^|\/)(\.|~\$|(__MACOSX|Thumbs\.db|desktop\.ini)(\/|$))/;

/** @param {string} path */
export const isPdf = (path) => /\.pdf$/i.test(path);

/** @param {string} path */
const topFolder = (path) => path.slice(0, path.indexOf("/") + 1);

/** @param {string} path */
const isNote = (path) => /\.(txt|text|md|eml)$/i.test(path) && !/(readme|licen[cs]e)[^/]*$/i.test(path);

/**
 * The folders in which most files, apart from PDFs, are text files.
 * @param {NamedFile[]} files
 */
function foldersOfText(files) {
  /** @type {Map<string, number>} */
  const lead = new Map();
  for (const [path] of files.filter(([path]) => topFolder(path) && !isPdf(path)))
    lead.set(topFolder(path), (lead.get(topFolder(path)) ?? 0) + (isNote(path) ? 1 : -1));
  return new Set([...lead].filter(([, count]) => count > 1).map(([folder]) => folder));
}

/**
 * Documents that lie among text files join those as text files, so that the folder is one table.
 * @param {Document[]} documents @param {NamedFile[]} others @param {Row} row
 */
export function joinTexts(documents, others, row) {
  const folders = foldersOfText(others);
  const joins = (/** @type {Document} */ { path }) => folders.has(topFolder(path));
  /** @type {NamedFile[]} */
  const texts = textsOf(documents.filter(joins), row).map(({ path, page, text }) => [
    `${path}${page && ` page ${page}`}.txt`,
    new Blob([text]),
  ]);
  return { files: [...others, ...texts], rest: documents.filter((document) => !joins(document)) };
}

/**
 * A few PDFs or pictures in a folder of other files only describe those, and stay with them. Among text files, PDFs
 * are documents however few they are.
 * @param {NamedFile[]} files @param {string[]} endings Those of documents.
 */
export function sortOut(files, endings) {
  const hasEnding = (/** @type {string} */ path) => endings.some((ending) => path.toLowerCase().endsWith(ending));
  const visible = files.filter(([path]) => files.length === 1 || !HIDDEN.test(path));
  /** By how many the documents of each folder outnumber its other files. @type {Map<string, number>} */
  const lead = new Map();
  for (const [path] of visible)
    lead.set(topFolder(path), (lead.get(topFolder(path)) ?? 0) + (hasEnding(path) ? 1 : -1));
  const ofText = foldersOfText(visible);
  const isDocument = (/** @type {NamedFile} */ [path]) =>
    hasEnding(path) &&
    (topFolder(path) === "" || (lead.get(topFolder(path)) ?? 0) >= 0 || (isPdf(path) && ofText.has(topFolder(path))));
  const { compare } = new Intl.Collator("en", { numeric: true });
  return {
    documents: visible.filter(isDocument).sort(([a], [b]) => compare(a, b)),
    others: visible.filter((file) => !isDocument(file)),
  };
}

/** @param {string[]} paths */
function commonFolder(paths) {
  let folder = paths[0].slice(0, paths[0].lastIndexOf("/") + 1);
  while (!paths.every((path) => path.startsWith(folder))) folder = folder.replace(/[^/]*\/$/, "");
  return folder;
}

/** A row for each page or file that has text. @param {Document[]} documents @param {Row} row */
export function textsOf(documents, row) {
  return documents.flatMap(({ path, pages }) => {
    const written = pages.filter(({ text }) => text);
    if (row === "page") return written.map(({ number, text }) => ({ path, page: String(number), text }));
    return written.length > 0 ? [{ path, page: "", text: written.map(({ text }) => text).join("\n\n") }] : [];
  });
}

/** With the columns that a folder of text files gets. @param {Document[]} documents @param {Row} row */
export function tableOf(documents, row) {
  const top = commonFolder(documents.map(({ path }) => path));
  const rows = textsOf(documents, row).map(({ path, page, text }) => {
    const file = path.slice(top.length);
    const folders = file.split("/").slice(0, -1);
    return { file, page, folder: folders.slice(0, -1).join("/"), text, label: folders.at(-1) ?? "" };
  });
  const columns = /** @type {const} */ ([
    ["file", "id"],
    ["page", "id"],
    ["folder", "category"],
    ["text", "text"],
    ["label", "category"],
  ]).filter(([name]) => rows.some((cells) => cells[name]));
  const line = (/** @type {string[]} */ cells) => `${cells.map((cell) => `"${cell.replaceAll('"', '""')}"`).join()}\n`;
  const lines = [columns.map(([name]) => name), ...rows.map((cells) => columns.map(([name]) => cells[name]))].map(line);
  const own = documents.length === 1 && documents[0].path.slice(top.length).replace(/\.[^.]*$/, "");
  return { name: `${own || top.split("/").at(-2) || "Documents"}.csv`, content: new Blob(lines), columns };
}
