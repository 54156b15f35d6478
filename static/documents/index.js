// Turns PDFs, scans and pictures into a table of their text. The page imports this when such a file arrives.

import { DocumentsDialog } from "./dialog.js";
import { sortOut, tableOf } from "./files.js";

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
  const { name, content, columns } = tableOf(documents, row);
  return [others, [name, content], { types: Object.fromEntries(columns) }];
}
