/**
 * A worker that holds Python or R. It has no network: its files arrive in its first message.
 *
 * Every later message is a call, `{ name, args }`, and gets one `{ result }` or `{ failure }`.
 */

/** @type {any} */
const scope = globalThis;
const HOME = "https://runtime.invalid/"; // where the runtimes are told that their files are
const MOST_MEMORY = 2 ** 30; // bytes
const MOST_OUTPUT = 20_000; // characters

/**
 * Have the runtimes find their files by name, and keep their memory within a limit.
 * It also runs in R's own worker, as text, so it uses nothing from outside.
 * @param {Record<string, string>} urls
 * @param {number} mostMemory
 */
function furnish(urls, mostMemory) {
  /** @type {any} */
  const scope = globalThis;
  const local = (/** @type {unknown} */ url) => urls[String(url).split("/").at(-1) ?? ""] ?? url;
  const { fetch, importScripts } = scope;
  const { open } = XMLHttpRequest.prototype;
  const { grow } = WebAssembly.Memory.prototype;
  scope.fetch = (/** @type {unknown} */ url) => fetch(local(url));
  scope.importScripts = (/** @type {unknown} */ url) => {
    if (local(url) === url) throw new Error("There is no such script.");
    importScripts(local(url));
  };
  Object.assign(XMLHttpRequest.prototype, {
    open(/** @type {string} */ _method, /** @type {string} */ url, later = true) {
      Reflect.apply(open, this, ["GET", local(url), later]); // a blob refuses HEAD
    },
  });
  WebAssembly.Memory.prototype.grow = function (pages) {
    if (this.buffer.byteLength + pages * 65536 > mostMemory) throw new RangeError("Out of memory");
    return grow.call(this, pages);
  };
}

/** @type {MessagePort} */
let port;
let printed = 0;

/** @param {string} line sent at once, so that she sees it even if her code never ends */
function sendOutput(line) {
  if (printed > MOST_OUTPUT) return;
  const text = line.slice(0, MOST_OUTPUT - printed);
  printed += line.length + 1;
  port.postMessage({ output: printed > MOST_OUTPUT ? `${text}\n[The rest is left out.]` : text });
}

/** @typedef {(files: Record<string, Uint8Array>, urls: Record<string, string>) => Promise<object>} Start */

/** @type {Start} */
async function python(files, urls) {
  const [{ loadPyodide }, { default: createPyodideModule }] = await Promise.all([
    import(urls["pyodide.mjs"]),
    import(urls["pyodide.asm.mjs"]),
  ]);
  const options = { indexURL: HOME, createPyodideModule, stdout: sendOutput, stderr: sendOutput };
  const pyodide = await loadPyodide(options);
  const place = { extractDir: pyodide.runPython("import site; site.getsitepackages()[0]") };
  for (const name of ["numpy.zip", "modules"]) pyodide.unpackArchive(files[name], "zip", place);
  pyodide.pyimport("numpy.ma"); // NumPy would wait until the first picture to import it
  const { Run } = pyodide.pyimport("variate_lab.hosts.code.python_runner");
  const { show } = pyodide.pyimport("variate_lab.hosts.code.browser_judge");
  /** @param {any} proxy */
  const plain = (proxy) => {
    const value = proxy.toJs({ dict_converter: Object.fromEntries });
    proxy.destroy();
    return value;
  };
  /** @type {any} */
  let run;
  return {
    start(/** @type {string} */ code) {
      run?.destroy();
      run = Run(code);
    },
    more: (/** @type {number[]} */ ...limits) => plain(run.more(...limits)),
    /** @type {(result: object, task: string, final: boolean) => Uint8Array} */
    show(result, task, final) {
      const given = pyodide.toPy(result);
      const film = plain(show.callKwargs(given, task, { final }));
      given.destroy();
      return film;
    },
  };
}

/** @type {Start} */
async function r(files, urls) {
  const opening = `(${furnish})(${JSON.stringify(urls)}, ${MOST_MEMORY});\n`;
  const script = /** @type {BlobPart} */ (files["webr-worker.js"]);
  urls["webr-worker.js"] = URL.createObjectURL(new Blob([opening, script]));
  // webR compares its files' address with its own, and a sandbox has none.
  Object.defineProperty(scope, "location", { value: new URL("https://sandbox.invalid/") });
  const { WebR, ChannelType } = await import(urls["webr.js"]);
  const webR = new WebR({
    baseUrl: HOME,
    channelType: ChannelType.PostMessage,
    interactive: false,
  });
  await webR.init();
  await webR.evalRVoid(new TextDecoder().decode(files["r_runner.R"]));
  await webR.flush();
  (async () => {
    for await (const { type, data } of webR.stream()) if (type.startsWith("std")) sendOutput(data);
  })();
  const direct = { captureStreams: false, captureConditions: false };
  return {
    /** @param {string} code */
    start: (code) => webR.evalRVoid(".more <<- new_run(code)", { env: { code } }),
    /** @type {(count: number, seconds: number) => Promise<object>} */
    async more(count, seconds) {
      const list = await webR.evalR(`.more(${count}, ${seconds})`, direct);
      /** @type {Record<string, any>} */
      const result = {};
      for (const name of await list.names()) {
        const part = await list.get(name);
        const isNumeric = (await part.type()) === "double";
        result[name] = await (isNumeric ? part.toTypedArray() : part.toArray());
      }
      await webR.globalShelter.purge();
      return result.error ? { error: result.error[0], line: result.line[0] } : result;
    },
  };
}

scope.onmessage = (/** @type {MessageEvent} */ { data: { language, files }, ports }) => {
  [port] = ports;
  /** @type {Record<string, string>} */
  const urls = {};
  for (const name in files) {
    const type = /\.m?js$/.test(name) ? "text/javascript" : "application/wasm";
    urls[name] = URL.createObjectURL(new Blob([files[name]], { type }));
  }
  furnish(urls, MOST_MEMORY);
  const starting = (language === "r" ? r : python)(files, urls);
  port.onmessage = async ({ data: { name, args } }) => {
    try {
      const calls = await starting;
      if (name === "start") printed = 0;
      port.postMessage({ result: await Reflect.get(calls, name)?.(...args) });
    } catch (error) {
      port.postMessage({ failure: String(error) });
    }
  };
};
