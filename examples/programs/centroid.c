// Go to the centre of gravity. Build it with: cc -O2 -o centroid centroid.c -ljansson
#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>

int main(void) {
    // Each call reads one look, and stops at its closing brace.
    for (json_t *look = NULL; (look = json_loadf(stdin, JSON_DISABLE_EOF_CHECK, NULL));) {
        const json_t *points = json_object_get(look, "points");
        size_t count = json_array_size(points);
        double x = 0;
        double y = 0;
        for (size_t i = 0; i < count; i++) {
            x += json_number_value(json_array_get(json_array_get(points, i), 0));
            y += json_number_value(json_array_get(json_array_get(points, i), 1));
        }
        printf("[%.17g, %.17g]\n", x / (double)count, y / (double)count);
        json_decref(look);
    }
    return EXIT_SUCCESS;
}
