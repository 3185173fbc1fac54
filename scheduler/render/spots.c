#include "scheduler/render/spots.h"

#include "common/memory.h"

// In pixels: markers that are nearer than this look like one.
static const double TOO_CLOSE = 2.5;
// Beyond this many places overlaps are normal, so only one large huddle is marked.
enum { FEW_PLACES = 64 };

typedef struct {
    Point place;
    size_t robot, spot;
    bool exact;
} Member;

static int compare_places(const void *left, const void *right) {
    const Member *a = left;
    const Member *b = right;
    int order = order_of(a->place.x, b->place.x);
    return order ? order : order_of(a->place.y, b->place.y);
}

static int compare_spots(const void *left, const void *right) {
    const Member *a = left;
    const Member *b = right;
    int order = order_of((double)a->spot, (double)b->spot);
    return order ? order : order_of((double)a->robot, (double)b->robot);
}

// Joins the robots near the seed into one spot, if there are at least `fewest`.
static void huddle_round(Member *members, size_t count, Member seed, double reach, size_t fewest) {
    size_t near = 0;
    bool several = false;
    for (int joining = 0; joining < 2 && (!joining || (several && near >= fewest)); joining++) {
        for (Member *member = members; member < members + count; member++) {
            if (member->exact && point_distance(member->place, seed.place) < reach) {
                near++;
                several = several || member->spot != seed.spot;
                member->spot = joining ? seed.spot : member->spot;
                member->exact = !joining;
            }
        }
    }
}

// Gives robots in one place, or in one huddle, the same `spot`.
static void assign_spots(Member *members, size_t count, double reach) {
    qsort(members, count, sizeof *members, compare_places);
    for (size_t i = 1; i < count; i++) {
        members[i].spot =
            members[i - 1].spot + !point_equal(members[i].place, members[i - 1].place);
    }
    if (members[count - 1].spot >= FEW_PLACES) {
        huddle_round(members, count, members[count / 2], reach, count / 4);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        if (members[i].exact && (i == 0 || members[i].spot != members[i - 1].spot)) {
            huddle_round(members, count, members[i], reach, 2);
        }
    }
}

Spots spots_find(const Scene *scene, const Frame *frame) {
    size_t count = scene->count;
    Member *members = allocate(count, sizeof *members);
    for (size_t i = 0; i < count; i++) {
        members[i] = (Member){.place = scene->before[i], .robot = i, .exact = true};
    }
    assign_spots(members, count, TOO_CLOSE * frame->unit.x);
    qsort(members, count, sizeof *members, compare_spots);
    Spots spots = {allocate(count, sizeof(Spot)), 0, allocate(count, sizeof(size_t))};
    for (size_t i = 0; i < count; i++) {
        Point at = frame_in(frame, members[i].place);
        if (i == 0 || members[i].spot != members[i - 1].spot) {
            spots.spots[spots.count++] = (Spot){at, spots.robots + i, 0, members[i].exact};
        }
        Spot *spot = &spots.spots[spots.count - 1];
        spot->at = point_between(spot->at, at, 1 / (double)++spot->count);
        spots.robots[i] = members[i].robot;
    }
    free(members);
    return spots;
}

void spots_free(Spots *spots) {
    free(spots->spots);
    free(spots->robots);
    *spots = (Spots){0};
}

Guise guise_of(const Scene *scene, size_t robot, const int32_t *lights) {
    unsigned marks = scene->marks[robot];
    Sign sign = marks & (MARK_IDLE | MARK_ASLEEP) ? SIGN_IDLE : SIGN_LIVE;
    return (Guise){marks & MARK_CRASHED ? SIGN_CRASHED : sign, lights ? lights[robot] : NO_LIGHT};
}

size_t spot_guises(const Spot *spot, const Scene *scene, Guise guises[MOST_GUISES]) {
    size_t count = 0;
    for (size_t i = 0; i < spot->count && count < MOST_GUISES; i++) {
        Guise guise = guise_of(scene, spot->robots[i], scene->lights_before);
        size_t k = 0;
        while (k < count && (guises[k].sign != guise.sign || guises[k].light != guise.light)) {
            k++;
        }
        guises[k] = guise;
        count += k == count;
    }
    return count;
}

// Robots that look different stand round the middle of their spot, side by side.
static double spread_of(size_t guises, double radius) {
    return guises > 1 ? (radius + 1.2) / sin(TAU / 2 / (double)guises) : 0;
}

// A stack that holds much of the swarm is drawn at full size, even in a crowd.
static double radius_in(const Spot *stack, const Scene *scene, double radius) {
    return 10 * stack->count >= scene->count ? ROBOT_RADIUS : radius;
}

double spot_reach(const Spot *spot, const Scene *scene, double radius) {
    Guise guises[MOST_GUISES];
    if (spot->count == 1) {
        return radius + 0.5;
    }
    radius = radius_in(spot, scene, radius);
    return spread_of(spot_guises(spot, scene, guises), radius) + 1.75 * radius;
}

static void draw_stack(Page *page, const Spot *spot, const Scene *scene, double radius) {
    Guise guises[MOST_GUISES];
    size_t count = spot_guises(spot, scene, guises);
    double reach = spot_reach(spot, scene, radius);
    radius = radius_in(spot, scene, radius);
    canvas_pen(&page->canvas, NULL, (Pen){.fill = page->theme->paper});
    canvas_disc(&page->canvas, spot->at, reach);
    sign_pen(page, spot->exact ? SIGN_STACK : SIGN_HUDDLE, 1);
    canvas_disc(&page->canvas, spot->at, reach);
    for (size_t k = 0; k < count; k++) {
        Point way = point_at_angle(TAU * (0.5 + (double)k / (double)count));
        draw_robot(page, guises[k], point_add(spot->at, point_scale(way, spread_of(count, radius))),
                   radius);
    }
}

// A kind at a time, which keeps a file small and the rare kinds on top.
void spots_draw(Page *page, const Spots *spots, const Scene *scene, double radius) {
    static const Sign ORDER[] = {SIGN_IDLE, SIGN_LIVE, SIGN_STACK, SIGN_CRASHED};
    size_t hues = scene->lights_before ? HUES : 1;
    for (size_t pass = 0; pass < LENGTH_OF(ORDER) * hues; pass++) {
        for (const Spot *spot = spots->spots; spot < spots->spots + spots->count; spot++) {
            Guise guise = guise_of(scene, spot->robots[0], scene->lights_before);
            if ((spot->count > 1 ? SIGN_STACK : guise.sign) != ORDER[pass / hues] ||
                (size_t)guise.light % hues != pass % hues) {
                continue;
            }
            if (spot->count > 1) {
                draw_stack(page, spot, scene, radius);
            } else {
                draw_robot(page, guise, spot->at, radius);
            }
        }
    }
}
