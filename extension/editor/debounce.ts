/** Runs an action once things have been quiet for a while. */
export function debounce(
  delayMs: number,
  action: () => unknown,
): { request: () => void; dispose: () => void } {
  let timer: ReturnType<typeof setTimeout> | undefined;
  return {
    request() {
      clearTimeout(timer);
      timer = setTimeout(action, delayMs);
    },
    dispose: () => clearTimeout(timer),
  };
}
