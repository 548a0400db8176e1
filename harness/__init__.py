"""What the tests and the benchmarks share: servers, browsers, visitors and the presets."""
