/** Why a file cannot be read, in words for the person. */
export class Refusal extends Error {
  /** @param {string} message @param {boolean} isLocked Whether a password would help. */
  constructor(message, isLocked = false) {
    super(message);
    this.isLocked = isLocked;
  }
}

/** Keeps a failed download from passing for a damaged file. @template Part @param {Promise<Part>} loading */
export const loaded = (loading) =>
  loading.catch(() => {
    throw new Refusal("The part of Kindling that reads it could not be loaded. Check the connection and try again.");
  });
