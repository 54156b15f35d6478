// Turns PDFs, scans and pictures into a table of their text. The page imports this when such a file arrives.

import { DocumentsDialog } from "./dialog.js";
import { joinTexts, sortOut, tableOf } from "./files.js";

/** @import { NamedFile } from "./documents.js" */

/**
 * Gives back the files that are not documents, and then the table unless the person gave up: its name, its CSV and
 * the types of its columns.
 * @param {NamedFile[]} files @param {string[]} endings Those of documents.
 */
export async function take(files, endings) {
  const { documents: named, others } = sortOut(files, endings);
  const documents = named.map(([path, content]) => ({ path, content, pages: [] }));
  const row = documents.length > 0 && (await new DocumentsDialog(documents).ask());
  if (!row) return [others];
  const { files: plain, rest } = joinTexts(documents, others, row);
  if (rest.length === 0) return [plain];
  const { name, content, columns } = tableOf(rest, row);
  return [plain, [name, content], { types: Object.fromEntries(columns) }];
}
