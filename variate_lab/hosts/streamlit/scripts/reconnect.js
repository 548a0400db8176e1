/**
 * Run the whole page again when the server is back. A restarted one knows none of the page's
 * fragments and would drop their requests, and Streamlit doesn't always see to that itself.
 *
 * @param {{ setTriggerValue: (name: string, value: unknown) => void }} component
 */
export default function render({ setTriggerValue }) {
  const name = "data-test-connection-state";
  const app = document.querySelector(`[${name}]`);
  const watcher = new MutationObserver(() => {
    if (app?.getAttribute(name) === "CONNECTED") setTriggerValue("back", true);
  });
  if (app) watcher.observe(app, { attributeFilter: [name] });
  watchers.pop()?.disconnect();
  watchers.push(watcher);
  return () => watcher.disconnect();
}

/** The one in use: Streamlit may render again without cleaning up. @type {MutationObserver[]} */
const watchers = [];
