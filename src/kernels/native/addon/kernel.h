// The kernel at one width. `widths.h` includes this once for each, in a namespace of its own.
#include "vectors.h"
#include "edges.h"
#include "whole.h"
#include "search.h"
#include "interior.h"
#include "results.h"
#include "plane.h"
