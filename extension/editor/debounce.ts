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

/** Runs an action a while after it is first asked for, however often it is asked for meanwhile. */
export function throttle(delayMs: number, action: () => unknown): ReturnType<typeof debounce> {
  let pending = false;
  const delayed = debounce(delayMs, () => {
    pending = false;
    action();
  });
  return {
    request() {
      if (!pending) delayed.request();
      pending = true;
    },
    dispose: delayed.dispose,
  };
}
