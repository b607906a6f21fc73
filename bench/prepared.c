// MPP in native code over GEOS's prepared distance. peers.py passes in the GEOS functions, from the
// library that Shapely ships, so this needs no GEOS headers.
#include <math.h>

typedef void *(*Prepare)(void *context, void *geometry);
typedef int (*Distance)(void *context, void *prepared, void *other, double *distance);
typedef void (*Destroy)(void *context, void *prepared);

int encode(void *context, Prepare prepare, Distance distance, Destroy destroy, void **shapes,
           int shape_count, void **points, int point_count, double scale, float *values) {
  for (int i = 0; i < shape_count; i++) {
    void *prepared = prepare(context, shapes[i]);
    for (int j = 0; j < point_count; j++) {
      double d;
      if (!distance(context, prepared, points[j], &d)) return 0;
      *values++ = expf((float)(-d / scale));
    }
    destroy(context, prepared);
  }
  return 1;
}
