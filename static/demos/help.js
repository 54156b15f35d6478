import { element } from "../dom.js";
import { sampleList } from "./samples.js";

const TEXT = `
<h1>How Kindling works</h1>
<ol>
  <li><b>Open a table.</b> Each row is one example, such as a customer, and each column is something known about it. If the file was misread, press Change on the line above the grid.</li>
  <li><b>Choose the column to predict</b> and press Train. Untick any column that you would not know yet at the time you need the prediction.</li>
  <li><b>Read the verdict.</b> Kindling tries several kinds of model and scores each on rows that it did not learn from, beside a baseline that always gives the same answer. A warning comes with a button that mends it.</li>
  <li><b>Use the model.</b> Type a case into Try it, or press Score a file to get a prediction for every row of another file. Export saves the model; drop that file on the page to use it again.</li>
</ol>
<p>With nothing to predict, choose another task beside the table: find groups or odd rows, explore the words and topics of texts, recommend items, or find what is bought together. <b>New task</b> lists them all, and <b>How it works</b> explains each.</p>

<h2>What the scores mean</h2>
<p>A result explains its own scores, under each number or under <b>What the columns mean</b>. These are the commonest.</p>
<dl>
  <dt>Accuracy</dt>
  <dd>The share of answers that are right. It flatters a model when one class is much commoner than the others.</dd>
  <dt>AUC</dt>
  <dd>How well the model ranks the rows: 0.5 is guessing, 1 is perfect.</dd>
  <dt>Precision, recall, F1</dt>
  <dd>Of the rows called "yes", how many are; of the rows that are "yes", how many were found; and the two in one number.</dd>
  <dt>Log loss</dt>
  <dd>How good the probabilities are. Lower is better, and a confident mistake costs most.</dd>
  <dt>MAE, RMSE, MSE</dt>
  <dd>How far a predicted number is off on average; the same with large misses counting more; and the square of that.</dd>
  <dt>R²</dt>
  <dd>The share of the differences between rows that the model accounts for: 0 is no better than the average, 1 is perfect.</dd>
</dl>

<h2>Where your data goes</h2>
<p>Nowhere. Your files are read and the models are trained inside this tab, and the page talks to no other site, unless you give Stream the address of a live feed, or agree when a link asks to fetch data from one.</p>
<p>After your first visit Kindling works without a connection, and your browser's menu can install it as an app.</p>
<p>Projects save themselves in this browser, on this device. Clearing the browser's site data deletes them, so export a project that matters: the menu is beside its name.</p>

<h2>The samples</h2>`;

/** @param {HTMLElement} root */
export async function help(root) {
  const [text, credits] = [element("div"), element("ul")];
  text.innerHTML = TEXT;
  text.append(credits, element("p", "", element("a", { href: "#/" }, "Back to the start")));
  root.replaceChildren(text);
  const credited = (await sampleList()).samples.filter(({ credit }) => credit);
  credits.append(...credited.map(({ name, credit }) => element("li", "", element("b", "", `${name}. `), credit)));
}
