#include "scheduler/search/spot_check.h"

#include "common/geometry/frame.h"
#include "scheduler/output/json_text.h"
#include "scheduler/scenario/encode.h"
#include "scheduler/world/random.h"
#include "scheduler/world/state.h"

#include <string.h>

// A search that merges much has few states, so the first get many tries. Of the rest, all get one
// at first, and then a share. Fewer still are merely asked again.
enum { FIRST_STATES = 32, FIRST_TRIES = 16, EARLY_STATES = 2048, LATER_SHARE = 16 };

typedef struct {
    Standing standing;
    Point points[MOST_SEARCHED_ROBOTS];
    int32_t lights[MOST_SEARCHED_ROBOTS];
    size_t crashed[MOST_SEARCHED_ROBOTS], byzantine[MOST_SEARCHED_ROBOTS];
} Image;

// From 2^-most to 2^most. Such a factor loses no digits.
static double power_of_two(Random *random, int most) {
    int exponent = 1 + (int)(random_next(random) % (uint64_t)most);
    return ldexp(1, random_next(random) & 1 ? exponent : -exponent);
}

// As a search merges them: about the swarm's own centre.
static void move_points(Image *image, unsigned symmetry, Random *random) {
    size_t count = image->standing.count;
    Point centre = points_centroid(image->points, count);
    double size = points_extent(image->points, count);
    Point heading = point_at_angle(TAU * random_fraction(random));
    double factor = power_of_two(random, 6);
    size = size > 0 ? size : greater(point_length(centre), 1);
    Frame from = frame_make(centre, (Point){1, 0}, 1);
    Frame to = frame_make(centre, heading, symmetry == BY_REFLECTION ? -1 : 1);
    if (symmetry == BY_SCALE) {
        to = frame_make(centre, (Point){factor, 0}, 1);
    } else if (symmetry == BY_TRANSLATION) {
        to = frame_make(point_add(centre, point_scale(heading, 4 * factor * size)), from.unit, 1);
    }
    for (size_t i = 0; i < count; i++) {
        image->points[i] = frame_out(&to, frame_in(&from, image->points[i]));
    }
}

static RobotList renamed(const RobotList *list, const size_t *was, size_t count, size_t *robots) {
    RobotList result = {0};
    result.robots = robots;
    for (size_t i = 0; i < count; i++) {
        if (robot_list_has(list, was[i])) {
            robots[result.count++] = i;
        }
    }
    return result;
}

// `symmetry` is one bit, or 0 for a plain copy.
static void make_image(const Standing *of, unsigned symmetry, Random *random, Image *image) {
    size_t was[MOST_SEARCHED_ROBOTS] = {0};
    for (size_t i = 0; i < of->count; i++) {
        size_t other = symmetry == BY_RENAMING ? (size_t)(random_next(random) % (i + 1)) : i;
        was[i] = was[other];
        was[other] = i;
    }
    for (size_t i = 0; i < of->count; i++) {
        image->points[i] = of->points[was[i]];
        image->lights[i] = of->lights[was[i]];
    }
    image->standing = *of;
    image->standing.points = image->points;
    image->standing.lights = image->lights;
    image->standing.crashed = renamed(&of->crashed, was, of->count, image->crashed);
    image->standing.byzantine = renamed(&of->byzantine, was, of->count, image->byzantine);
    if (symmetry & ~(unsigned)BY_RENAMING) {
        move_points(image, symmetry, random);
    }
}

typedef struct {
    char text[400];
} Told;

static Told tell(const Standing *standing, const Ruling *ruling) {
    Told told;
    json_t *points = points_to_json(standing->points, standing->count);
    char *text = json_text(points);
    snprintf(told.text, sizeof told.text, "%s for %.360s%s",
             ruling->broken[0] ? "broken"
             : ruling->met     ? "met"
                               : "not met",
             text, strlen(text) > 360 ? "..." : "");
    free(text);
    json_decref(points);
    return told;
}

static bool try_image(const Scenario *scenario, const Standing *standing, const Ruling *ruling,
                      unsigned symmetry, Random *random, Error *error) {
    Image image;
    Ruling other;
    make_image(standing, symmetry, random, &image);
    if (!users_judge_ask(&scenario->judge, &image.standing, &other, error)) {
        return false;
    }
    if (rulings_agree(ruling, &other, scenario->goal == &USERS_GOAL)) {
        return true;
    }
    if (!symmetry) {
        return broken(error,
                      "the judge answers one state in two ways, so it has a memory or a coin of "
                      "its own. It first said %s",
                      tell(standing, ruling).text);
    }
    return broken(error,
                  "--symmetric is false: the judge does not ignore %s, or does not allow for "
                  "rounding. It says %s, and %s",
                  SYMMETRY_NAMES[__builtin_ctz(symmetry)], tell(standing, ruling).text,
                  tell(&image.standing, &other).text);
}

bool spot_check_ask(const Scenario *scenario, const World *world, uint32_t vertex, Scratch scratch,
                    Ruling *ruling, Error *error) {
    Standing standing = standing_of(world, &scratch);
    Random random = {vertex};
    bool is_picked = vertex < FIRST_STATES || vertex % LATER_SHARE == 0;
    size_t tries = vertex < FIRST_STATES ? FIRST_TRIES : vertex < EARLY_STATES || is_picked;
    bool ok = users_judge_ask(&scenario->judge, &standing, ruling, error) &&
              (!is_picked || try_image(scenario, &standing, ruling, 0, &random, error));
    for (size_t i = 0; i < tries; i++) {
        for (unsigned left = scenario->judge.symmetries; ok && left; left &= left - 1) {
            ok = try_image(scenario, &standing, ruling, left & -left, &random, error);
        }
    }
    return ok;
}
