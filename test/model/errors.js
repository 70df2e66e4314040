/** What the model throws where Tickwire would throw an error of its own. */
export function refusal(code) {
  return Object.assign(new Error(code), { code });
}

export function raise(error) {
  throw error;
}
