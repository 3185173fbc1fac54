// A pattern through the crashed robots, while robots sleep. A sleeper looks crashed, so the live
// robots first collect on a mark; whoever is left may be crashed. See docs/algorithm.md.
#include "robotd/algorithm/algorithm.h"

#include "common/geometry/coincident.h"
#include "common/geometry/symmetry.h"
#include "common/geometry/tolerance.h"
#include "robotd/algorithm/conic_ssync/find_mark.h"
#include "robotd/algorithm/conic_ssync/notches.h"
#include "robotd/algorithm/conic_ssync/target.h"

// Two posts, and two robots to start the mark between them.
enum { SPARE_ROBOTS = 4 };
static const Point HERE = {0, 0};

// What the swarm is doing. Every robot finds the same.
typedef enum {
    PHASE_DONE,
    PHASE_TOO_FEW,
    PHASE_BREAK_SYMMETRY,
    PHASE_BEGIN_MARK,
    PHASE_JOIN_MARK,
    PHASE_LEAVE_MARK,
    PHASE_FINISH
} Phase;

typedef struct {
    Phase phase;
    Point to;
} Move;

// In canonical coordinates: the centroid is the origin, and the swarm's radius is 1.
typedef struct {
    size_t faults;
    Group all;
    Point self;
    bool symmetric;
} Sight;

// Symmetric robots cannot be ordered, so each steps outward. The symmetry breaks as soon as one of
// them sleeps or has crashed.
static Point step_outward(const Sight *sight) {
    double nearest = INFINITY;
    for (size_t i = 0; i < sight->all.count; i++) {
        double gap = point_distance(sight->all.points[i], sight->self);
        nearest = gap > 0 ? lesser(nearest, gap) : nearest;
    }
    bool is_central = point_length(sight->self) < 0.01 * nearest;
    return is_central ? sight->self : point_scale(sight->self, 1 + 0.2713 * nearest);
}

// A pattern takes two robots to lay out. If fewer are off the mark, the first on it step off.
static Point step_off(const Sight *sight, const Mark *mark) {
    Group off = mark->robots.off;
    Point spots[2] = {point_add(mark->centre, point_rotate(mark->spoke, (Point){1.6931, 0.5772})),
                      point_add(mark->centre, point_rotate(mark->spoke, (Point){-1.4427, 0.3183}))};
    size_t rank = group_rank(mark->robots.on, sight->self);
    if (rank + off.count >= 2) {
        return sight->self;
    }
    return spots[off.count == 0 ? rank
                                : point_distance(spots[1], off.points[0]) >
                                      point_distance(spots[0], off.points[0])];
}

static Point go_to_pattern(const Sight *sight, const Conic *target, Split robots, Scratch scratch) {
    bool is_off = group_rank(robots.off, sight->self) < robots.off.count;
    return is_off ? notch_for(target, robots, sight->self, scratch) : sight->self;
}

static Point go_to_mark(const Sight *sight, const Mark *mark, Scratch scratch) {
    bool is_off = group_rank(mark->robots.off, sight->self) < mark->robots.off.count;
    return is_off ? mark_corner_for(mark, sight->self, scratch) : sight->self;
}

// Every crashed robot is off the mark, so a pattern through those off it will do.
static Move use_mark(const Sight *sight, const Mark *mark, Scratch scratch) {
    Group off = mark->robots.off;
    Conic target;
    if (sight->faults == 1) {
        if (off.count <= 1) {
            return (Move){PHASE_LEAVE_MARK, off.count ? off.points[0] : mark->centre};
        }
    } else if (off.count < 2) {
        return (Move){PHASE_LEAVE_MARK, step_off(sight, mark)};
    } else if (target_off_mark(off, sight->faults, sight->all.count, &target, scratch)) {
        Split robots = {.on = off, .off = mark->robots.on};
        return (Move){PHASE_LEAVE_MARK, go_to_pattern(sight, &target, robots, scratch)};
    }
    return (Move){PHASE_JOIN_MARK, go_to_mark(sight, mark, scratch)};
}

static Move choose_move(const Sight *sight, Scratch scratch) {
    if (sight->faults > 1 && all_on_a_pattern(sight->all, sight->faults, scratch)) {
        return (Move){PHASE_DONE, sight->self};
    }
    // With too few robots for a mark, the last ones could not find the pattern: stay.
    if (sight->all.count < sight->faults + FEWEST_ON_MARK) {
        return (Move){PHASE_TOO_FEW, sight->self};
    }
    Mark mark = mark_new(sight->all.count, &scratch);
    bool has_mark = find_mark(&mark, sight->all, scratch);
    bool needs_order = sight->faults > 1 || !has_mark || mark.robots.off.count > 1;
    if (sight->symmetric && needs_order) {
        return (Move){PHASE_BREAK_SYMMETRY, step_outward(sight)};
    }
    if (has_mark) {
        return use_mark(sight, &mark, scratch);
    }
    Conic target;
    Split robots = mark.robots; // reuses the mark's arrays
    if (sight->faults > 1 && target_of_most(sight->all, sight->faults, &target, &robots, scratch)) {
        // Near a pair of lines, a fit to all can fail although the last one has arrived.
        bool has_arrived = conic_within(&target, sight->self, GOOD_FIT);
        return (Move){PHASE_FINISH,
                      has_arrived ? sight->self : go_to_pattern(sight, &target, robots, scratch)};
    }
    Point posts[2];
    mark_begin(&mark, sight->all, posts);
    bool waits = mark.robots.on.count + 1 < FEWEST_ON_MARK &&
                 (point_equal(sight->self, posts[0]) || point_equal(sight->self, posts[1]));
    return (Move){PHASE_BEGIN_MARK, waits ? sight->self : go_to_mark(sight, &mark, scratch)};
}

// For f = 1 the pattern is a tower, and robots meet nowhere else.
static bool find_tower(const View *view, Point *tower, Scratch scratch) {
    size_t pair[2];
    bool found = view->faults == 1 && find_coincident(view->points, view->count, pair, scratch);
    *tower = found ? view->points[pair[0]] : HERE;
    return found;
}

static Move plan(const View *view, Scratch scratch) {
    Move move = {PHASE_DONE, HERE};
    // Beyond these sizes, squares of distances leave the doubles.
    double extent = points_extent(view->points, view->count);
    if (view->faults < 1 || view->faults > MAX_FAULTS || !(extent > 1e-140 && extent < 1e140)) {
        return move;
    }
    if (find_tower(view, &move.to, scratch)) {
        return (Move){PHASE_FINISH, move.to};
    }
    Symmetry symmetry = symmetry_of(view->points, view->count, HERE, scratch);
    Sight sight = {view->faults,
                   group_in_order(&symmetry.frame, view->points, view->count, &scratch),
                   frame_in(&symmetry.frame, HERE), symmetry_size(&symmetry) > 1};
    move = choose_move(&sight, scratch);
    Point to = frame_out(&symmetry.frame, move.to);
    return (Move){move.phase, point_equal(move.to, sight.self) || !point_finite(to) ? HERE : to};
}

static Decision decide(const View *view, Scratch scratch) { return go_to(plan(view, scratch).to); }

static const char *why(const View *view, Scratch scratch) {
    static const char *const TEXTS[] = {[PHASE_DONE] = "done",
                                        [PHASE_TOO_FEW] = "too few for a mark",
                                        [PHASE_BREAK_SYMMETRY] = "break the symmetry",
                                        [PHASE_BEGIN_MARK] = "begin the mark",
                                        [PHASE_JOIN_MARK] = "join the mark",
                                        [PHASE_LEAVE_MARK] = "leave the mark",
                                        [PHASE_FINISH] = "finish the pattern"};
    return TEXTS[plan(view, scratch).phase];
}

static const char *waits_for(const View *view, Scratch scratch) {
    static const char *const TEXTS[] = {
        [PHASE_TOO_FEW] = "the robots are too few to make a mark: conic-ssync needs f + 4",
        [PHASE_BREAK_SYMMETRY] =
            "the swarm is symmetric, and no robot has yet parted from its twin",
        [PHASE_BEGIN_MARK] = "too few robots have come to make the mark",
        [PHASE_JOIN_MARK] = "the robots that have not come to the mark are on no pattern",
        [PHASE_LEAVE_MARK] = "robots on the mark have yet to leave it for the pattern",
        [PHASE_FINISH] = "the robots on the pattern wait for the last ones to join them"};
    return TEXTS[plan(view, scratch).phase];
}

const Algorithm CONIC_SSYNC_ALGORITHM = {
    .name = "conic-ssync",
    .decide = decide,
    .why = why,
    .summary = "a conic through the crashed robots, while robots sleep; tested, not proved",
    .needs = {.schedule = "ssync",
              .rigid_moves = true,
              .full_sight = true,
              .exact_sight = true,
              .strong_multiplicity = true,
              .no_symmetry = true,
              .spare_robots = SPARE_ROBOTS},
    .most_faults = MAX_FAULTS,
    .waits_for = waits_for};
