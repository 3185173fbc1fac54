// The viewer in viewer/, with a film as JSON, in one file.
#include "common/geometry/path.h"
#include "common/memory.h"
#include "scheduler/output/json_text.h"
#include "scheduler/render/film.h"
#include "scheduler/render/render.h"
#include "scheduler/scenario/encode.h"

#include <string.h>

// Embedded at build time.
extern const char VIEWER_INDEX_HTML[], VIEWER_STYLE_CSS[], VIEWER_DRAW_JS[], VIEWER_CAMERA_JS[],
    VIEWER_PANEL_JS[], VIEWER_MAIN_JS[];

// Robots times rounds; about 200 bytes of the page each.
enum { MOST_SIGHTINGS = 250000 };

static json_t *reals_to_json(const double *values, size_t count) {
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++) {
        json_array_append_new(list, real_to_json(values[i]));
    }
    return list;
}

static const Conic *curve_of(const Scene *scene, CurveRole role) {
    for (size_t i = 0; i < scene->curve_count; i++) {
        if (scene->curves[i].role == role) {
            return &scene->curves[i].conic;
        }
    }
    return NULL;
}

static json_t *path_to_json(const Conic *conic) {
    if (!conic) {
        return json_null();
    }
    Frame world = frame_make((Point){0, 0}, (Point){1, 0}, 1);
    Path path = conic_path(conic, &world);
    return json_pack("{so so so}", "x", reals_to_json(path.x, 3), "y", reals_to_json(path.y, 3),
                     "w", reals_to_json(path.w, 3));
}

static json_t *robots_json(const Scene *scene, size_t count) {
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++) {
        json_t *robot = json_pack("{so so si}", "from", point_to_json(scene->before[i]), "to",
                                  point_to_json(scene->after[i]), "marks", scene->marks[i]);
        if (!point_equal(scene->destinations[i], scene->after[i])) {
            json_object_set_new(robot, "aim", point_to_json(scene->destinations[i]));
        }
        if (scene->viewpoints) {
            const Viewpoint *viewpoint = &scene->viewpoints[i];
            const Frame *frame = &viewpoint->frame;
            json_object_set_new(
                robot, "frame",
                reals_to_json((double[]){frame->unit.x, frame->unit.y, frame->hand}, 3));
            json_object_set_new(robot, "reason", size_to_json(viewpoint->reason));
            json_object_set_new(robot, "rank", size_to_json(viewpoint->rank));
        }
        json_array_append_new(list, robot);
    }
    return list;
}

static json_t *scene_to_json(const Scene *scene, size_t robots) {
    json_t *reasons = json_array();
    for (size_t i = 0; i < scene->reason_count; i++) {
        json_array_append_new(reasons, text_to_json(scene->reasons[i]));
    }
    Circle circle = enclosing_circle(scene->before, robots);
    return json_pack(
        "{so ss ss so so so so so so so}", "round", size_to_json(scene->round), "heading",
        scene->heading, "faults", scene->faults, "box",
        points_to_json((Point[]){scene->box.low, scene->box.high}, 2), "circle",
        curve_of(scene, CURVE_ENCLOSING)
            ? reals_to_json((double[]){circle.centre.x, circle.centre.y, circle.radius}, 3)
            : json_null(),
        "pattern", path_to_json(curve_of(scene, CURVE_PATTERN)), "target",
        path_to_json(curve_of(scene, CURVE_TARGET)), "uniform",
        points_to_json(scene->uniform, scene->uniform_count), "reasons", reasons, "robots",
        robots_json(scene, robots));
}

static json_t *film_to_json(const Film *film) {
    json_t *scenes = json_array();
    for (size_t i = 0; i < film->count; i++) {
        json_array_append_new(scenes, scene_to_json(&film->scenes[i], film->scenario->setup.count));
    }
    return json_pack("{so so so ss sb so so}", "title", text_to_json(film->title), "verdict",
                     text_to_json(film->verdict), "detail", text_to_json(film->detail), "omission",
                     film->omission, "formed", film->formed, "origin", point_to_json(film->origin),
                     "scenes", scenes);
}

// Each reference in index.html gives way to what it refers to.
static void print_page(FILE *file, json_t *film) {
    const struct {
        const char *reference, *open, *content, *close;
    } parts[] = {
        {"<link rel=\"stylesheet\" href=\"style.css\">", "<style>\n", VIEWER_STYLE_CSS, "</style>"},
        {"<script id=\"film\" type=\"application/json\"></script>",
         "<script id=\"film\" type=\"application/json\">", NULL, "</script>"},
        {"<script src=\"draw.js\"></script>", "<script>\n", VIEWER_DRAW_JS, "</script>"},
        {"<script src=\"camera.js\"></script>", "<script>\n", VIEWER_CAMERA_JS, "</script>"},
        {"<script src=\"panel.js\"></script>", "<script>\n", VIEWER_PANEL_JS, "</script>"},
        {"<script src=\"main.js\"></script>", "<script>\n", VIEWER_MAIN_JS, "</script>"},
    };
    const char *rest = VIEWER_INDEX_HTML;
    for (size_t i = 0; i < LENGTH_OF(parts); i++) {
        const char *found = strstr(rest, parts[i].reference);
        assert(found);
        fprintf(file, "%.*s%s", (int)(found - rest), rest, parts[i].open);
        if (parts[i].content) {
            fputs(parts[i].content, file);
        } else {
            json_print(film, file);
        }
        fputs(parts[i].close, file);
        rest = found + strlen(parts[i].reference);
    }
    fputs(rest, file);
}

bool render_html(Playback *playback, const RenderOptions *asked, FILE *file, Error *error) {
    Film film;
    FilmOptions options = {&asked->rounds, 2 + MOST_SIGHTINGS / playback->scenario.setup.count,
                           true};
    bool ok = film_shoot(playback, &options, &film, error);
    if (ok) {
        json_t *json = film_to_json(&film);
        print_page(file, json);
        json_decref(json);
    }
    film_free(&film);
    return ok;
}
