#!/usr/bin/env bash
# Runs cp or cmp on each file that the console takes from a package, and its copy.
set -euo pipefail
cd "$(dirname "$0")"

for file in preact/{LICENSE,dist/preact.mjs,hooks/dist/hooks.mjs} htm/{LICENSE,dist/htm.mjs} uplot/{LICENSE,dist/uPlot.{esm.js,min.css}}; do
  "$1" "node_modules/$file" "../../src/Node/Host/WebConsole/assets/vendor/${file%%/*}/${file##*/}"
done
