// The kernel at one width. `widths.h` includes this once for each, in a namespace of its own.
#include "vectors.h"
#include "edges.h"
#include "packed.h"
#include "whole.h"
#include "search.h"
#include "interior.h"
#include "results.h"
#include "plane.h"
#include "arcs.h"
#include "winding.h"
#include "sphere.h"

inline void encodeSamples(Task& task, Scratch& scratch, const float* samples, const float* end,
                          float* out, Window& written) {
  for (int layer = 0; layer < task.layers; layer++) {
    samples = readSamples(samples, end, layer, scratch.shape);
    if (task.sphere)
      encodeSphere(task, scratch, out), written = task.whole();
    else
      encodeLayer(task, scratch, layer, out, written);
  }
  require(samples == end, "A sample belongs to no channel");
}

// Encodes the rows from `row` up to `end`, and stops at one that `readPacked` turns down.
inline int encodePacked(Task& task, Scratch& scratch, const Packed& packed, int row, int end,
                        float* out) {
  for (; row < end && readPacked(packed, row, scratch.shape); row++, out += task.size) {
    Window written = task.whole();
    encodeLayer(task, scratch, 0, out, written);
  }
  return row;
}
