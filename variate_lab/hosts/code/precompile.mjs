// Deno runs this for `runtimes.py`. It has Pyodide run `precompile.py` on NumPy's wheel.
import { loadPyodide } from "pyodide";

const { FS, runPython } = await loadPyodide();
FS.writeFile("numpy.whl", Deno.readFileSync(Deno.args[0]));
runPython(Deno.readTextFileSync("precompile.py"));
for (const name of ["python_stdlib.zip", "numpy.zip"]) Deno.writeFileSync(name, FS.readFile(name));
