/**
 * Wait for the runtime that the page has asked `runtime_route.py` for. If it doesn't come, have
 * Streamlit carry it.
 *
 * @param {{ data: string, setStateValue: (name: string, value: unknown) => void }} component
 */
export default function render({ data: name, setStateValue }) {
  if (globalThis.variateLab) return;
  import(String(new URL(name, location.href))).catch(() => setStateValue("failed", true));
}
