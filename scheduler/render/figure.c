#include "scheduler/render/figure.h"

#include "common/memory.h"
#include "scheduler/render/caption.h"
#include "scheduler/render/motion.h"
#include "scheduler/render/problem_marks.h"
#include "scheduler/render/trails.h"

#include <ctype.h>

// Three panels across, printed 17 cm wide, keep the smallest text above 6 points.
enum { PANEL_SIDE = 240, LONE_PANEL_SIDE = 360, TRAILS_SIDE = 480 };
enum { STAGE_WIDTH = 520, STAGE_HEIGHT = 300 };
enum { MOST_SLIDES = 10000 }; // robots times rounds; up to 500 bytes of an animation each
enum { MOST_PANELS = 60, HIGHLIGHT_PANELS = 9 };
static const double MOST_SHRINKING = 2.2;

typedef struct {
    Page page;
    const Film *film;
    const Style *style;
    Point size;   // of a panel
    Box *windows; // for each scene
    double first_unit;
    bool thinned, too_many_links;
    Beat last; // of an animation
} Figure;

static void open_figure(Figure *self, size_t across) {
    self->page = page_open((double)across * (self->size.x + PAGE_GAP) - PAGE_GAP,
                           self->style->theme, self->film->title);
    if (!self->style->bare) {
        page_heading(&self->page, self->film->title);
        page_note(&self->page, self->film->setting);
        self->page.y += 3;
    }
}

static void write_verdict(Page *page, const Film *film, bool in_full) {
    char *verdict = format_text("%s.", film->banner.verdict);
    verdict[0] = (char)toupper((unsigned char)verdict[0]);
    page_paragraph(
        page, verdict,
        font_of(12, film->banner.is_good ? page->theme->ink : page->theme->fault, ALIGN_LEFT));
    page_note(page, in_full ? film->banner.detail : "");
    free(verdict);
}

// A bare figure still says what it leaves out.
static Canvas close_figure(Figure *self, const char *note) {
    Page *page = &self->page;
    draw_legend(page, self->style->eye);
    if (!self->style->bare && self->style->animated) {
        motion_enter(&page->canvas, self->last.start, self->last.end, true);
        write_verdict(page, self->film, !self->film->banner.is_good);
        canvas_leave(&page->canvas);
    } else if (!self->style->bare) {
        write_verdict(page, self->film, true);
    }
    page_note(page, note);
    if (self->thinned) {
        page_note(page, page->signs >> SIGN_UNIFORM & 1
                            ? "Only some of the moves and uniform points are drawn."
                            : "Only some of the moves are drawn.");
    }
    page_note(page, page->lacks_numbers ? "Only some of the faulty robots are numbered." : "");
    page_note(page, page->lacks_discs ? "Discs are left out where they are too small to see." : "");
    page_note(page,
              self->too_many_links ? "Lines of sight are left out where they are too many." : "");
    page_note(page, self->film->omission);
    return page_close(page);
}

static Panel open_panel(Figure *self, const Scene *scene, Point corner) {
    bool first = scene == self->film->scenes;
    Panel panel = panel_open(&self->page, corner, self->size,
                             self->windows[scene - self->film->scenes], scene->count);
    self->first_unit = first ? panel.frame.unit.x : self->first_unit;
    return panel;
}

// All that lies under the robots.
static void draw_backdrop(Figure *self, Panel *panel, const Scene *scene) {
    panel_sight(panel, scene, self->film->model->visibility);
    panel_curves(panel, scene);
    panel_sketch(panel, scene);
    panel_moves(panel, scene);
    panel_breach(panel, scene);
    self->thinned = self->thinned || panel->thinned;
    self->too_many_links = self->too_many_links || scene->sight.too_many;
}

static void draw_panel(Figure *self, const Scene *scene, Point corner) {
    Panel panel = open_panel(self, scene, corner);
    draw_backdrop(self, &panel, scene);
    panel_robots(&panel, scene, self->style->numbering);
    panel_scale(&panel, self->first_unit);
    panel_close(&panel, scene_is_first_loop(scene, self->film->model));
}

static void draw_row(Figure *self, const Scene *scenes, size_t count) {
    Page *page = &self->page;
    double height = 0;
    for (size_t i = 0; i < count; i++) {
        Point at = {page->left + (double)i * (self->size.x + PAGE_GAP), page->y};
        height = greater(height, caption_write(&page->canvas, page->theme, at, self->size.x,
                                               &scenes[i], self->film->model));
    }
    for (size_t i = 0; i < count; i++) {
        draw_panel(self, &scenes[i],
                   (Point){page->left + (double)i * (self->size.x + PAGE_GAP), page->y + height});
    }
    page->y += height + self->size.y + 7;
}

static double side_of(Box box) { return greater(box.high.x - box.low.x, box.high.y - box.low.y); }

// Neighbouring panels share a window on the world while each stays legible, so that motion shows.
static Box *windows_of(const Film *film, bool same_scale) {
    Box *windows = allocate(film->count, sizeof(Box));
    for (size_t first = 0, end = 0; first < film->count; first = end) {
        Box window = film->scenes[first].box;
        double least = side_of(window);
        for (; end < film->count; end++) {
            Box wider = box_of_both(window, film->scenes[end].box);
            least = lesser(least, side_of(film->scenes[end].box));
            if (!same_scale && side_of(wider) > MOST_SHRINKING * least) {
                break;
            }
            window = wider;
        }
        for (size_t i = first; i < end; i++) {
            windows[i] = window;
        }
    }
    return windows;
}

static Canvas draw_panels(const Film *film, const Style *style) {
    size_t across = style->across ? style->across : film->count == 4 ? 2 : 3;
    across = across < film->count ? across : film->count;
    Figure self = {.film = film,
                   .style = style,
                   .size = {film->count == 1 ? LONE_PANEL_SIDE : PANEL_SIDE, 0},
                   .windows = windows_of(film, style->same_scale)};
    for (size_t i = 0; i < film->count; i++) {
        self.size.y = greater(self.size.y, panel_height(self.size.x, self.windows[i]));
    }
    open_figure(&self, across);
    for (size_t i = 0; i < film->count; i += across) {
        draw_row(&self, film->scenes + i, film->count - i < across ? film->count - i : across);
    }
    free(self.windows);
    return close_figure(&self, "");
}

static void play_scene(Figure *self, size_t index, Point corner) {
    const Film *film = self->film;
    const Scene *scene = &film->scenes[index];
    Page *page = &self->page;
    bool is_last = index + 1 == film->count;
    Box window = self->windows[index];
    Box next = self->windows[index + !is_last];
    bool turns = !point_equal(window.low, next.low) || !point_equal(window.high, next.high);
    Beat beat = self->last = motion_beat(film, scene, self->last.end, turns);
    motion_enter(&page->canvas, beat.start, beat.end, is_last);
    caption_write(&page->canvas, page->theme, (Point){page->left, page->y}, self->size.x, scene,
                  film->model);
    Panel panel = open_panel(self, scene, corner);
    motion_enter(&page->canvas, beat.start, beat.turn, true);
    draw_backdrop(self, &panel, scene);
    panel_scale(&panel, self->first_unit);
    motion_enter(&page->canvas, beat.start, beat.move, true);
    panel_robots(&panel, scene, self->style->numbering);
    canvas_leave(&page->canvas);
    canvas_leave(&page->canvas);
    if (beat.move < beat.end) {
        Frame turned = panel_frame(self->size, next);
        motion_robots(&panel, scene, &turned, beat);
    }
    panel_close(&panel, scene->in_loop);
    canvas_leave(&page->canvas);
}

static Canvas draw_animation(const Film *film, const Style *style) {
    Figure self = {.film = film,
                   .style = style,
                   .size = {STAGE_WIDTH, STAGE_HEIGHT},
                   .windows = windows_of(film, style->same_scale)};
    open_figure(&self, 1);
    Canvas rehearsal = {0};
    double height = 0;
    for (size_t i = 0; i < film->count; i++) {
        height = greater(height, caption_write(&rehearsal, self.page.theme, (Point){0, 0},
                                               self.size.x, &film->scenes[i], film->model));
    }
    canvas_free(&rehearsal);
    for (size_t i = 0; i < film->count; i++) {
        play_scene(&self, i, (Point){self.page.left, self.page.y + height});
    }
    self.page.y += height + self.size.y + 7;
    free(self.windows);
    return close_figure(&self, "");
}

static Canvas draw_trails(const Film *film, const Trails *trails, const Style *style) {
    const Scene *end = &film->scenes[0];
    Box window = box_of_both(trails->box, end->box);
    Figure self = {
        .film = film, .style = style, .size = {TRAILS_SIDE, panel_height(TRAILS_SIDE, window)}};
    open_figure(&self, 1);
    Page *page = &self.page;
    char *text = trails_heading(trails);
    page_paragraph(page, text, (Font){.size = 12, .colour = page->theme->ink, .bold = true});
    free(text);
    Panel panel = panel_open(page, (Point){page->left, page->y + 1}, self.size, window, end->count);
    panel_curves(&panel, end);
    panel_sketch(&panel, end);
    trails_draw(trails, &panel, numbers_all(style->numbering, end->count));
    panel_moves(&panel, end);
    panel_breach(&panel, end);
    panel_robots(&panel, end, style->numbering);
    panel_scale(&panel, panel.frame.unit.x);
    panel_close(&panel, false);
    page->y += self.size.y + 8;
    self.thinned = panel.thinned;
    text = trails_omission(trails);
    Canvas canvas = close_figure(&self, text);
    free(text);
    return canvas;
}

bool figure_draw(Playback *playback, const Rounds *rounds, const Style *style, Canvas *canvas,
                 Error *error) {
    size_t robots = playback->run.world->count;
    Film film = {0};
    Trails trails = {0};
    FilmOptions shooting = {.rounds = rounds,
                            .most_scenes = MOST_PANELS,
                            .highlights = HIGHLIGHT_PANELS,
                            .sight = true,
                            .eye = style->eye};
    if (style->animated) {
        size_t room = 3 + MOST_SLIDES / robots;
        shooting.most_scenes = room < MOST_PANELS ? room : MOST_PANELS;
        shooting.highlights = 0;
    }
    bool ok = (style->eye < robots ||
               bad_input(error, "--sight: the robots are numbered from 0 to %zu", robots - 1)) &&
              (style->trajectories ? trails_follow(playback, rounds, &trails, &film, error)
                                   : film_shoot(playback, &shooting, &film, error));
    *canvas = (Canvas){0};
    if (ok) {
        *canvas = style->trajectories ? draw_trails(&film, &trails, style)
                  : style->animated   ? draw_animation(&film, style)
                                      : draw_panels(&film, style);
    }
    trails_free(&trails);
    film_free(&film);
    return ok;
}
