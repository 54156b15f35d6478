// Numbers as crates/recipe/src/words.rs spells them, so that a figure agrees with the sentences around it.

/** About four significant digits. @param {number} value */
export function number(value) {
  const size = Math.abs(value);
  if (size === 0) return "0";
  if (size < 1e-5 || size >= 1e15) return value.toExponential(2).replace("+", "");
  const decimals = [1000, 100, 10, 1, 0.01, 0.001, 0.0001].filter((step) => size < step).length;
  const [whole, fraction = ""] = value.toFixed(decimals).split(".");
  return `${whole.replace(/\B(?=(\d{3})+$)/g, ",")}.${fraction}`.replace(/\.?0*$/, "");
}

/** A whole percentage that never rounds to none or all. @param {number} share */
export function percent(share) {
  if (share > 0 && share < 0.005) return "<1%";
  return share >= 0.995 && share < 1 ? ">99%" : `${(share * 100).toFixed(0)}%`;
}
