#include "scheduler/render/trails.h"

#include "common/memory.h"

enum { MOST_TRAILS = 200, FEW_TRAILS = 40, MOST_STOPS = 400000 };
// Of the picture's extent: a step that would not show. The extent only grows.
static const double UNSEEN = 1.0 / 2000;

static void add_stop(Trails *self, Trail *trail, Point place, Leg leg) {
    self->box = box_with(self->box, place);
    double unseen = UNSEEN * point_distance(self->box.low, self->box.high);
    if (leg == LEG_NONE || point_distance(trail->stops[trail->count - 1].place, place) > unseen) {
        trail->stops = grow(trail->stops, trail->count, sizeof(Waypoint));
        trail->stops[trail->count++] = (Waypoint){place, leg};
        self->stops++;
    }
}

static void add_stops(Trails *self, const World *world, Leg leg) {
    if (self->stops == 0) {
        self->box = box_around(world->positions, 1);
    }
    self->full_in = !self->full_in && self->stops > MOST_STOPS ? world->round : self->full_in;
    for (size_t i = 0; i < self->count && !self->full_in; i++) {
        add_stop(self, &self->trails[i], world->positions[i * self->stride], leg);
    }
}

static void follow_round(Trails *self, Playback *playback, bool resumed) {
    const World *world = playback->run.world;
    if (resumed || world->displaced) {
        add_stops(self, world, resumed ? LEG_NONE : LEG_JUMP);
    }
    playback_end_round(playback);
    add_stops(self, world, LEG_MOVE);
    self->has_gaps = self->has_gaps || (resumed && self->first_round);
    self->first_round = self->first_round ? self->first_round : world->round;
    self->last_round = world->round;
}

bool trails_follow(Playback *playback, const Rounds *rounds, Trails *trails, Film *film,
                   Error *error) {
    const World *world = playback->run.world;
    size_t stride = (world->count + MOST_TRAILS - 1) / MOST_TRAILS;
    *trails = (Trails){.count = (world->count + stride - 1) / stride, .stride = stride};
    trails->trails = allocate(trails->count, sizeof(Trail));
    film_open(film, playback);
    Scene end = {0};
    bool following = rounds_include(rounds, 1);
    if (following) {
        add_stops(trails, world, LEG_NONE);
    }
    bool ok = true;
    while ((ok = playback_begin_round(playback, error)) && !playback->at_end) {
        if (!rounds_include(rounds, world->round)) {
            playback_end_round(playback);
            continue;
        }
        follow_round(trails, playback, !following);
        following = rounds_include(rounds, world->round + 1);
        if (!following) {
            scene_free(&end);
            end = scene_of_still(&playback->run, false);
        }
    }
    if (following || rounds->end || !end.count) {
        scene_free(&end);
        end = scene_of_still(&playback->run, false);
    }
    trails->box = trails->stops ? trails->box : end.box;
    film_add(film, end);
    return ok && film_close(film, playback, rounds, error);
}

void trails_free(Trails *trails) {
    for (size_t i = 0; i < trails->count; i++) {
        free(trails->trails[i].stops);
    }
    free(trails->trails);
    *trails = (Trails){0};
}

static void draw_line(const Trail *trail, Panel *panel, double weight) {
    Canvas *canvas = &panel->page->canvas;
    Point at = {0, 0};
    bool down = false;
    for (size_t i = 0; i < trail->count; i++) {
        Point to = frame_in(&panel->frame, trail->stops[i].place);
        bool moved = trail->stops[i].leg == LEG_MOVE;
        if (moved && point_distance(at, to) < 0.5) {
            continue;
        }
        if (moved && !down) {
            sign_pen(panel->page, SIGN_TRAIL, weight);
            canvas_move(canvas, at);
        }
        if (moved) {
            canvas_line(canvas, to);
        }
        if (moved && point_distance(at, to) > 8) {
            labels_avoid(&panel->labels, (Obstacle){at, to, 1});
        }
        down = moved;
        at = to;
    }
}

// A head in the middle of a leg, where no marker hides it, every so often along the way.
static void draw_heads(const Trail *trail, Panel *panel) {
    double since = 30;
    for (size_t i = 1; i < trail->count; i++) {
        Point from = frame_in(&panel->frame, trail->stops[i - 1].place);
        Point to = frame_in(&panel->frame, trail->stops[i].place);
        double length = trail->stops[i].leg == LEG_MOVE ? point_distance(from, to) : 0;
        since += length;
        if (since > 60 && length > 0.5) {
            Point way = point_unit(point_sub(to, from));
            canvas_pen(&panel->page->canvas, NULL, (Pen){.fill = panel->page->theme->move});
            draw_head(&panel->page->canvas,
                      point_add(point_between(from, to, 0.5), point_scale(way, 3)), way, 7);
            since = 0;
        }
    }
}

// A robot that never leaves its start is drawn there in full, so needs no mark.
static void draw_starts(const Trail *trail, Panel *panel, size_t robot, bool numbered) {
    double radius = greater(1, 0.65 * panel->radius);
    for (size_t i = 0; i + 1 < trail->count; i++) {
        if (trail->stops[i].leg != LEG_NONE || trail->stops[i + 1].leg == LEG_NONE) {
            continue;
        }
        TextLabel label = {.anchor = frame_in(&panel->frame, trail->stops[i].place),
                           .reach = radius,
                           .quiet = true};
        Point end = frame_in(&panel->frame, trail->stops[trail->count - 1].place);
        sign_pen(panel->page, SIGN_START, radius / 2.6);
        canvas_disc(&panel->page->canvas, label.anchor, radius);
        labels_avoid(&panel->labels, (Obstacle){label.anchor, label.anchor, radius});
        if (numbered && point_distance(label.anchor, end) > 12) {
            snprintf(label.text, sizeof label.text, "%zu", robot);
            labels_add(&panel->labels, label);
        }
    }
}

void trails_draw(const Trails *trails, Panel *panel, bool numbered) {
    bool few = trails->count <= FEW_TRAILS;
    for (size_t i = 0; i < trails->count; i++) {
        draw_line(&trails->trails[i], panel, few ? 1 : 0.5);
    }
    for (const Trail *trail = trails->trails; trail < trails->trails + trails->count; trail++) {
        for (size_t i = 1; i < trail->count; i++) {
            if (trail->stops[i].leg == LEG_JUMP) {
                panel_line(panel, SIGN_JUMP, trail->stops[i - 1].place, trail->stops[i].place, 1);
            }
        }
        if (few) {
            draw_heads(trail, panel);
        }
    }
    for (size_t i = 0; i < trails->count; i++) {
        draw_starts(&trails->trails[i], panel, i * trails->stride, numbered);
    }
}

char *trails_heading(const Trails *trails) {
    if (trails->first_round == trails->last_round) {
        return trails->first_round ? format_text("Round %zu", trails->first_round)
                                   : copy_text("At the end");
    }
    return format_text("%s %zu to %zu", trails->has_gaps ? "Some of rounds" : "Rounds",
                       trails->first_round, trails->last_round);
}

char *trails_omission(const Trails *trails) {
    char some[80] = "";
    if (trails->stride > 1) {
        snprintf(some, sizeof some, "The path of one robot in %zu is drawn. ", trails->stride);
    }
    return trails->full_in
               ? format_text("%sThe paths break off at round %zu; choose fewer with --rounds.",
                             some, trails->full_in)
               : copy_text(some);
}
