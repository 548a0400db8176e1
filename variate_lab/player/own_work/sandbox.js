/**
 * A worker that can reach nothing: no host, and nothing that the browser keeps.
 *
 * It is started by a sandboxed frame, which has an origin of its own and so no storage of ours.
 * A worker made from a blob inherits that frame's content security policy, which allows only
 * blobs. This needs no header from the server, so it holds on any static host.
 */

import { element } from "../base/dom.js";
import { codeFiles } from "./code_files.js";

/** @import { Language } from "./own_work_types" */

const POLICY =
  "default-src 'none'; script-src blob: 'unsafe-inline' 'unsafe-eval' 'wasm-unsafe-eval'; " +
  "worker-src blob:; connect-src blob:";
const START = `onmessage = ({ source, data, ports }) => {
  if (source !== parent) return;
  const script = new Blob([data.files["worker.js"]], { type: "text/javascript" });
  window.worker = new Worker(URL.createObjectURL(script));
  worker.postMessage(data, [...ports]);
}`;

export class Sandbox {
  #frame = element("iframe", {
    sandbox: "allow-scripts",
    hidden: "",
    srcdoc: `<meta http-equiv="Content-Security-Policy" content="${POLICY}"><script>${START}</${"script"}>`,
  });
  #channel = new MessageChannel();
  /** @type {{ give: (result: any) => void, fail: (error: Error) => void }[]} */
  #calls = [];
  /** Hears each line that her code prints. @type {(line: string) => void} */
  onprint = () => {};

  /** @param {Language} language */
  constructor(language) {
    this.#channel.port1.onmessage = ({ data }) => {
      if ("output" in data) return this.onprint(String(data.output));
      const call = this.#calls.shift();
      if ("failure" in data) call?.fail(new Error(data.failure));
      else call?.give(data.result);
    };
    /** Kept when the language has started. */
    this.ready = this.#start(language);
  }

  /** @param {Language} language */
  async #start(language) {
    const [runtime, ours] = await Promise.all([codeFiles(language), codeFiles("workers")]);
    await new Promise((loaded) => {
      this.#frame.onload = loaded;
      document.body.append(this.#frame);
    });
    const message = { language, files: { ...runtime, ...ours } };
    this.#frame.contentWindow?.postMessage(message, "*", [this.#channel.port2]);
    await this.call("ready");
  }

  /**
   * @param {string} name as `worker.js` lists them
   * @param {unknown[]} args
   * @returns {Promise<any>}
   */
  call(name, ...args) {
    return new Promise((give, fail) => {
      this.#calls.push({ give, fail });
      this.#channel.port1.postMessage({ name, args });
    });
  }

  /**
   * End the worker, whatever it is doing.
   * @param {Error} reason for the calls that are still open
   */
  close(reason) {
    this.#frame.remove();
    this.#channel.port1.close();
    for (const { fail } of this.#calls.splice(0)) fail(reason);
  }
}
