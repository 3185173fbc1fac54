#include "scheduler/render/labels.h"

#include "common/memory.h"
#include "scheduler/render/lettering.h"

#include <string.h>

enum {
    FEW_ROBOTS = 30,  // all are numbered unasked
    MOST_LABELS = 40, // of a larger swarm, unless all were asked for
    MOST_COUNTED = 8, // stacks, among more spots than that
    MOST_PLACED = 200,
    MOST_RUNS = 4, // of numbers in one label
    FAULTY = MARK_CRASHED | MARK_ASLEEP | MARK_SILENT | MARK_LYING
};

static const double SIZE = 10, HEIGHT = 9, NEW_LIGHT_WIDTH = 9;

bool numbers_all(Numbering numbering, size_t robots) {
    return numbering == NUMBERS_ALL || (numbering == NUMBERS_AUTO && robots <= FEW_ROBOTS);
}

PRINTF_LIKE(3)
static void append(TextLabel *label, const char *separator, const char *format, ...) {
    char part[32];
    FORMAT_ARGUMENTS(part, format);
    size_t used = strlen(label->text);
    snprintf(label->text + used, sizeof label->text - used, "%s%s", used ? separator : "", part);
}

// Such as "0-3,7". Nothing if that would be long.
static void append_numbers(TextLabel *label, const size_t *robots, size_t count) {
    TextLabel longer = *label;
    for (size_t first = 0, runs = 0; first < count; runs++) {
        size_t last = first;
        while (last + 1 < count && robots[last + 1] == robots[last] + 1) {
            last++;
        }
        if (runs == MOST_RUNS) {
            return;
        }
        append(&longer, runs ? "," : ": ", "%zu", robots[first]);
        if (last > first) {
            append(&longer, last > first + 1 ? "\u2013" : ",", "%zu", robots[last]);
        }
        first = last + 1;
    }
    *label = longer;
}

static void note_new_light(TextLabel *label, const Scene *scene, size_t robot) {
    int32_t light = scene->lights_after[robot];
    bool known = light == scene->lights_before[robot];
    for (size_t i = 0; i < label->new_light_count; i++) {
        known = known || label->new_lights[i] == light;
    }
    if (!known && label->new_light_count < MOST_NEW_LIGHTS) {
        label->new_lights[label->new_light_count++] = light;
    }
}

static void append_lights(TextLabel *label, const Spot *spot, const Scene *scene) {
    Guise guises[MOST_GUISES];
    for (size_t i = 0, count = spot_guises(spot, scene, guises); i < count && i < 3; i++) {
        if (guises[i].light >= FIRST_WRITTEN_LIGHT) {
            append(label, " ", "[%d]", guises[i].light);
        }
    }
    for (size_t i = 0; i < spot->count; i++) {
        note_new_light(label, scene, spot->robots[i]);
    }
    if (label->new_light_count) {
        append(label, "", "%s", sign_badge(SIGN_NEW_LIGHT));
    }
    for (size_t i = 0; i < label->new_light_count; i++) {
        if (label->new_lights[i] >= FIRST_WRITTEN_LIGHT) {
            append(label, "", "[%d]", label->new_lights[i]);
        }
    }
}

static unsigned marks_of(const Spot *spot, const Scene *scene) {
    unsigned all = 0;
    for (size_t i = 0; i < spot->count; i++) {
        unsigned marks = scene->marks[spot->robots[i]];
        all |= marks & MARK_CRASHED ? MARK_CRASHED : marks;
    }
    return all;
}

static TextLabel label_of(Page *page, const Spot *spot, const Scene *scene, bool numbered) {
    static const struct {
        unsigned mark;
        Sign sign;
    } BADGES[] = {{MARK_ASLEEP, SIGN_ASLEEP}, {MARK_SILENT, SIGN_SILENT}, {MARK_LYING, SIGN_LYING}};
    TextLabel label = {.anchor = spot->at};
    if (spot->count > 1) {
        append(&label, "", "\u00d7%zu", spot->count);
    }
    if (numbered) {
        append_numbers(&label, spot->robots, spot->count);
    }
    for (size_t i = 0; i < LENGTH_OF(BADGES); i++) {
        if (marks_of(spot, scene) & BADGES[i].mark) {
            append(&label, " ", "%s", sign_badge(BADGES[i].sign));
            sign_note(page, BADGES[i].sign);
        }
    }
    if (scene->lights_before && (numbered || scene->count <= FEW_ROBOTS)) {
        append_lights(&label, spot, scene);
    }
    page->signs |= label.new_light_count ? 1U << SIGN_NEW_LIGHT : 0;
    return label;
}

// Among many spots, only the tallest stacks are counted: those with more robots than this.
static size_t too_low(const Spots *spots) {
    size_t tallest[MOST_COUNTED + 1] = {0};
    for (size_t i = 0; spots->count > MOST_LABELS && i < spots->count; i++) {
        size_t count = spots->spots[i].count;
        for (size_t k = 0; k <= MOST_COUNTED && count > 1; k++) {
            size_t lower = count < tallest[k] ? count : tallest[k];
            tallest[k] = count + tallest[k] - lower;
            count = lower;
        }
    }
    return tallest[MOST_COUNTED];
}

// Stacks are placed first, having the longest labels.
void labels_of_spots(Labels *self, Page *page, const Spots *spots, const Scene *scene,
                     Numbering numbering, size_t eye, double radius) {
    bool all = numbers_all(numbering, scene->count);
    size_t low = too_low(spots);
    for (int stacks = 1; stacks >= 0; stacks--) {
        for (const Spot *spot = spots->spots; spot < spots->spots + spots->count; spot++) {
            if ((spot->count > 1) != stacks) {
                continue;
            }
            unsigned marks = marks_of(spot, scene);
            double reach = spot_reach(spot, scene, marks & MARK_CRASHED && !stacks ? 4.5 : radius);
            bool numbered = all || (numbering != NUMBERS_NONE &&
                                    (marks & FAULTY || (!stacks && spot->robots[0] == eye)));
            bool wanted = numbered || !stacks || spot->count > low;
            if (all || (wanted && self->count < MOST_LABELS)) {
                TextLabel label = label_of(page, spot, scene, numbered);
                label.reach = reach;
                labels_add(self, label);
            } else if (numbered) {
                page->lacks_numbers = true;
            }
            labels_avoid(self, (Obstacle){spot->at, spot->at, reach});
        }
    }
}

void labels_add(Labels *self, TextLabel label) {
    if (label.text[0]) {
        label.size = (Point){lettering_width(label.text, SIZE, false) +
                                 NEW_LIGHT_WIDTH * (double)label.new_light_count,
                             HEIGHT};
        self->labels = grow(self->labels, self->count, sizeof label);
        self->labels[self->count++] = label;
    }
}

void labels_avoid(Labels *self, Obstacle obstacle) {
    if (self->obstacle_count < MOST_OBSTACLES) {
        self->obstacles = grow(self->obstacles, self->obstacle_count, sizeof obstacle);
        self->obstacles[self->obstacle_count++] = obstacle;
    }
}

// How far two boxes are from just touching, if they overlap; else 0.
static double overlap(Point middle, Point half, Point other_middle, Point other_half) {
    return greater(0, lesser(half.x + other_half.x - fabs(middle.x - other_middle.x),
                             half.y + other_half.y - fabs(middle.y - other_middle.y)));
}

static double cost_at(const Labels *self, size_t index, Point middle, Point size) {
    Point half = point_add(point_scale(self->labels[index].size, 0.5), (Point){1, 0.5});
    double cost = 200 * (greater(0, fabs(middle.x - size.x / 2) + half.x + 1 - size.x / 2) +
                         greater(0, fabs(middle.y - size.y / 2) + half.y + 1 - size.y / 2));
    for (const TextLabel *other = self->labels; other < self->labels + index; other++) {
        Point other_half = point_scale(other->size, 0.5);
        cost += 8 * overlap(middle, point_add(half, (Point){1.5, 0}),
                            point_add(other->at, other_half), other_half);
    }
    for (size_t i = 0; i < self->obstacle_count; i++) {
        const Obstacle *obstacle = &self->obstacles[i];
        Point way = point_sub(obstacle->to, obstacle->from);
        double squared = point_dot(way, way);
        double along =
            squared > 0 ? point_dot(point_sub(middle, obstacle->from), way) / squared : 0;
        Point nearest = point_between(obstacle->from, obstacle->to, lesser(1, greater(0, along)));
        double depth = overlap(middle, half, nearest, (Point){obstacle->reach, obstacle->reach});
        cost += squared > 0 ? lesser(depth, 3) : 5 * depth;
    }
    return cost;
}

// Tries all round the marker, starting up and to the right.
static void place(Labels *self, size_t index, Point size) {
    static const Point WAYS[] = {{0.8, -0.8}, {-0.8, -0.8}, {0.8, 0.8}, {-0.8, 0.8},
                                 {1, 0},      {-1, 0},      {0, -1},    {0, 1}};
    TextLabel *label = &self->labels[index];
    Point half = point_scale(label->size, 0.5);
    double least = INFINITY;
    for (size_t k = 0; k < LENGTH_OF(WAYS) && least > 0; k++) {
        Point way = WAYS[k];
        Point middle = point_add(label->anchor, point_scale(way, label->reach + 1.5));
        middle.x += half.x * ((way.x > 0) - (way.x < 0));
        middle.y += half.y * ((way.y > 0) - (way.y < 0));
        double cost = self->count > MOST_PLACED ? 0 : cost_at(self, index, middle, size);
        if (cost < least || k == 0) {
            least = cost;
            label->at = point_sub(middle, half);
        }
    }
}

void labels_place(Labels *self, Page *page, Point size) {
    for (size_t i = 0; i < self->count; i++) {
        place(self, i, size);
        const TextLabel *label = &self->labels[i];
        Point left = {label->at.x + 3, label->at.y + HEIGHT / 2};
        canvas_pen(&page->canvas, NULL, line_pen(page->theme->paper - 0x30000000, HEIGHT));
        canvas_segment(&page->canvas, left,
                       (Point){left.x + greater(0.2, label->size.x - 6), left.y});
    }
}

void labels_write(const Labels *self, Page *page) {
    canvas_enter(&page->canvas, "labels", (Point){0, 0}, (Point){0, 0});
    for (const TextLabel *label = self->labels; self->count && label < self->labels + self->count;
         label++) {
        canvas_text(&page->canvas, (Point){label->at.x, label->at.y + HEIGHT - 0.9},
                    font_of(SIZE, label->quiet ? page->theme->quiet : page->theme->ink, ALIGN_LEFT),
                    label->text);
        for (size_t i = 0; i < label->new_light_count; i++) {
            Point at = {label->size.x - NEW_LIGHT_WIDTH * ((double)i + 0.5), HEIGHT / 2 + 0.5};
            draw_robot(page, (Guise){SIGN_LIVE, label->new_lights[i]}, point_add(label->at, at),
                       2.8);
        }
    }
    canvas_leave(&page->canvas);
}

void labels_free(Labels *self) {
    free(self->labels);
    free(self->obstacles);
    *self = (Labels){0};
}
