// Replaces string-width in the bundle. yargs measures only our own help text, and the real package
// spends 50 ms on its emoji tables.
export default (text) => text.length;
