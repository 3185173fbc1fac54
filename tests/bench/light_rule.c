// A rule with lights, as a program: bench_light_rule COLOURS ACTIONS.
// An action is a move towards the nearest other robot (s: stay, h: half way, o: all the way) and a
// colour. They are listed for a robot that is alone and then for one that is not; within that by
// its own colour, and then by the sum of the others' colours.
#include <jansson.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void answer(const json_t *look, json_int_t colours, const char *actions) {
    const json_t *points = json_object_get(look, "points");
    const json_t *lights = json_object_get(look, "lights");
    double nearest[2] = {INFINITY, INFINITY};
    json_int_t others = 0;
    for (size_t i = 1; i < json_array_size(points); i++) {
        double x = json_number_value(json_array_get(json_array_get(points, i), 0));
        double y = json_number_value(json_array_get(json_array_get(points, i), 1));
        if (hypot(x, y) < hypot(nearest[0], nearest[1])) {
            nearest[0] = x;
            nearest[1] = y;
        }
        others += json_integer_value(json_array_get(lights, i));
    }
    if (json_array_size(points) == 1) {
        nearest[0] = nearest[1] = 0;
    }
    json_int_t has_company = nearest[0] == 0 && nearest[1] == 0;
    json_int_t own = json_integer_value(json_array_get(lights, 0));
    const char *action = actions + 2 * ((has_company * colours + own) * colours + others % colours);
    double share = action[0] == 'o' ? 1 : action[0] == 'h' ? 0.5 : 0;
    printf("{\"to\": [%.17g, %.17g], \"light\": %c}\n", share * nearest[0], share * nearest[1],
           action[1]);
}

int main(int argc, char **argv) {
    long colours = argc == 3 ? strtol(argv[1], NULL, 10) : 0;
    if (colours < 1 || colours > 10 || strlen(argv[2]) != (size_t)(4 * colours * colours)) {
        fputs("usage: bench_light_rule COLOURS ACTIONS\n", stderr);
        return EXIT_FAILURE;
    }
    for (json_t *look = NULL; (look = json_loadf(stdin, JSON_DISABLE_EOF_CHECK, NULL));) {
        answer(look, colours, argv[2]);
        json_decref(look);
    }
    return EXIT_SUCCESS;
}
