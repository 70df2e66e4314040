try {
  globalThis.outcome = new Function('return "allowed"')();
} catch (error) {
  globalThis.outcome = error.name;
}
