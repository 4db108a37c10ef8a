const SLICE_MS = 12;

/** A message, unlike a timer, is neither delayed when nested nor slowed in a tab that is out of sight. */
function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = (): void => (port1.close(), resolve());
    port2.postMessage(0);
  });
}

/** Resolves once the page has been drawn. A tab that is out of sight draws nothing, and does not wait. */
export async function afterFrame(): Promise<void> {
  if (!document.hidden) await new Promise(requestAnimationFrame).then(nextTask);
}

/** Works through `items`, and lets the page draw and answer in between. Stops, with false, once `isWanted` fails. */
export async function inSlices<Item>(
  items: Iterable<Item>,
  work: (item: Item) => void,
  isWanted: () => boolean = () => true,
): Promise<boolean> {
  let due = performance.now() + SLICE_MS;
  for (const item of items) {
    if (performance.now() > due) {
      await nextTask();
      if (!isWanted()) return false;
      due = performance.now() + SLICE_MS;
    }
    work(item);
  }
  return true;
}
