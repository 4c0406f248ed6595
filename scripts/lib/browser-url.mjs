// Stands in for Node's `url` in the web bundle. Its `URL` is the browser's own class.
export const { URL } = globalThis;
