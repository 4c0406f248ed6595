// Converts paths for clients that write them as `file:` URIs. A URI of any other scheme is kept as it is.
import { isUri } from '../common/paths';

export function pathOfUri(uri: string): string {
  const parts = /^file:(?:\/\/([^/]*))?(\/.*)$/i.exec(uri);
  if (!parts) return uri;
  const host = parts.at(1) ?? '';
  const path = parts[2].replace(/(?:%[\da-f]{2})+/gi, (escapes) =>
    new TextDecoder().decode(Uint8Array.from(escapes.slice(1).split('%'), (byte) => parseInt(byte, 16))),
  );
  if (host && host !== 'localhost') return `//${host}${path}`;
  return /^\/[a-z]:/i.test(path) ? path.slice(1) : path;
}

export function uriOfPath(path: string): string {
  if (isUri(path)) return path;
  const isWindows = /^(?:[a-z]:|\\\\)/i.test(path);
  const escaped = encodeURI(isWindows ? path.replaceAll('\\', '/') : path).replace(
    /[#?]/g,
    encodeURIComponent,
  );
  return escaped.startsWith('//') ? `file:${escaped}` : `file:///${escaped.replace(/^\//, '')}`;
}
