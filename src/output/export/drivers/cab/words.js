// The plan's language and units.

const { messages, shortUnit, longUnitMetres, decimalMark, ...lengthForms } = self.plowplanPage.words;

/** @type {(text: string, values: string[]) => string} */
const filled = (text, values) => text.replace(/\{(\d)\}/g, (_, index) => values[index]);

/** @type {(id: string, ...values: string[]) => string} */
export const message = (id, ...values) => filled(messages[id], values);

/**
 * @param {number} metres
 * @param {"written" | "spoken"} form
 */
export function lengthInWords(metres, form = "written") {
  const [short, long] = lengthForms[form];
  const count = Math.round(Math.max(metres, 0) / shortUnit.metres / shortUnit.step) * shortUnit.step;
  if (count < shortUnit.most) return filled(short, [String(count)]);
  return filled(long, [(metres / longUnitMetres).toFixed(1).replace(".", decimalMark)]);
}
