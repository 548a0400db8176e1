"""A program that runs the JavaScript on its input, and writes the text that its promise gives.

It is a process of its own, so that a server keeps neither the engine nor its memory.
"""

import sys

from py_mini_racer import JSPromise, MiniRacer

_MOST_SECONDS = 120
# What Vega and Vega-Lite expect of a browser, and the bare engine lacks.
_BROWSER = """
globalThis.setInterval = globalThis.clearInterval = () => {};
globalThis.structuredClone = (value) => JSON.parse(JSON.stringify(value));
// Vega places an axis's title by the width of its numbers, and would guess them far too wide.
const ruler = {
  measureText: (text) => ({ width: 0.5 * text.length * ruler.font.match(/([.0-9]+)px/)[1] }),
};
globalThis.document = { createElement: () => ({ getContext: () => ruler }) };
"""

if __name__ == "__main__":
    with MiniRacer() as engine:
        promise = engine.eval(_BROWSER + sys.stdin.buffer.read().decode())
        assert isinstance(promise, JSPromise)
        sys.stdout.buffer.write(str(promise.get(timeout=_MOST_SECONDS)).encode())
