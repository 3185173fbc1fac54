#include "scheduler/render/player.h"

#include "common/geometry/path.h"
#include "common/memory.h"
#include "scheduler/output/json_text.h"
#include "scheduler/render/setting.h"
#include "scheduler/scenario/encode.h"

#include <string.h>

// Embedded at build time.
extern const char PLAYER_INDEX_HTML[], PLAYER_STYLE_CSS[], PLAYER_PEN_JS[], PLAYER_DRAW_JS[],
    PLAYER_CAMERA_JS[], PLAYER_PANEL_JS[], PLAYER_MAIN_JS[];

static json_t *triple_to_json(const double *values) {
    return json_pack("[ooo]", real_to_json(values[0]), real_to_json(values[1]),
                     real_to_json(values[2]));
}

static json_t *curves_to_json(const Scene *scene) {
    Frame world = frame_make((Point){0, 0}, (Point){1, 0}, 1);
    json_t *curves = json_object();
    for (size_t i = 0; i < scene->curve_count; i++) {
        Path path = conic_path(&scene->curves[i].conic, &world);
        json_object_set_new(curves, CURVE_ROLE_NAMES[scene->curves[i].role],
                            json_pack("{so so so}", "x", triple_to_json(path.x), "y",
                                      triple_to_json(path.y), "w", triple_to_json(path.w)));
    }
    return curves;
}

static json_t *robot_to_json(const Scene *scene, size_t i) {
    json_t *robot = json_pack("{so si si}", "from", point_to_json(scene->before[i]), "marks",
                              scene->marks[i], "does", scene->does[i]);
    if (!point_equal(scene->after[i], scene->before[i])) {
        json_object_set_new(robot, "to", point_to_json(scene->after[i]));
    }
    if (!point_equal(scene->destinations[i], scene->after[i])) {
        json_object_set_new(robot, "aim", point_to_json(scene->destinations[i]));
    }
    if (scene->lights_before) {
        json_object_set_new(robot, "lights",
                            json_pack("[ii]", scene->lights_before[i], scene->lights_after[i]));
    }
    if (scene->viewpoints) {
        const Viewpoint *viewpoint = &scene->viewpoints[i];
        const Frame *frame = &viewpoint->frame;
        json_object_set_new(robot, "frame",
                            triple_to_json((double[]){frame->unit.x, frame->unit.y, frame->hand}));
        json_object_set_new(robot, "reason", size_to_json(viewpoint->reason));
        json_object_set_new(robot, "rank", size_to_json(viewpoint->rank));
    }
    return robot;
}

static json_t *with_problem(json_t *json, const Scene *scene) {
    const Sketch *sketch = &scene->sketch;
    json_object_update_new(
        json, json_pack("{so* so* so*}", "targets",
                        sketch->target_count ? points_to_json(sketch->targets, sketch->target_count)
                                             : NULL,
                        "disc", sketch->disc > 0 ? real_to_json(sketch->disc) : NULL, "breach",
                        scene->broken ? points_to_json(scene->breach, 2) : NULL));
    return json;
}

json_t *player_scene(const Scene *scene) {
    json_t *reasons = json_array();
    for (size_t i = 0; i < scene->reason_count; i++) {
        json_array_append_new(reasons, text_to_json(scene->reasons[i]));
    }
    json_t *robots = json_array();
    for (size_t i = 0; i < scene->count; i++) {
        json_array_append_new(robots, robot_to_json(scene, i));
    }
    json_t *json = json_pack(
        "{so so ss ss so so so so so sO*}", "round", size_to_json(scene->round), "epoch",
        size_to_json(scene->epoch), "heading", scene->heading, "faults", scene->faults, "box",
        points_to_json((Point[]){scene->box.low, scene->box.high}, 2), "curves",
        curves_to_json(scene), "uniform", points_to_json(scene->uniform, scene->uniform_count),
        "reasons", reasons, "robots", robots, "sights", scene->sights);
    return with_problem(json, scene);
}

json_t *player_film(const Scenario *scenario, Point origin) {
    const Setup *setup = &scenario->setup;
    const Model *model = &setup->model;
    char *title = setting_title(scenario);
    json_t *film = json_pack(
        "{so so so ss sb sb sf sf sb so ss so}", "title", text_to_json(title), "origin",
        point_to_json(origin), "robots", size_to_json(setup->count), "schedule",
        model->schedule->name, "takesTurns", model->schedule->wakes != WAKES_ALL, "oneAtATime",
        model->schedule->wakes == WAKES_ONE, "delta", model->delta, "visibility", model->visibility,
        "opaque", model->opaque, "colours", size_to_json(model->colours), "seesLights",
        SEEN_LIGHTS_NAMES[model->sees_lights], "loop",
        model->repeat_from
            ? json_pack("[oo]", size_to_json(model->repeat_from), size_to_json(model->turn_count))
            : json_null());
    free(title);
    return film;
}

// Prints the page as far as `mark`, and gives what follows that.
static const char *print_until(const char *page, const char *mark, FILE *file) {
    const char *found = strstr(page, mark);
    assert(found);
    fwrite(page, 1, (size_t)(found - page), file);
    return found + strlen(mark);
}

static void print_scripts(const char *const *scripts, FILE *file) {
    for (; scripts && *scripts; scripts++) {
        fprintf(file, "<script>\n%s</script>\n", *scripts);
    }
}

void player_print(json_t *film, const char *const *live_scripts, FILE *file) {
    const char *const scripts[] = {PLAYER_PEN_JS,   PLAYER_DRAW_JS, PLAYER_CAMERA_JS,
                                   PLAYER_PANEL_JS, PLAYER_MAIN_JS, NULL};
    const char *rest = print_until(PLAYER_INDEX_HTML, "connect-src 'none'", file);
    fprintf(file, "connect-src '%s'", live_scripts ? "self" : "none");
    rest = print_until(rest, "<link rel=\"stylesheet\" href=\"style.css\">", file);
    fprintf(file, "<style>\n%s</style>", PLAYER_STYLE_CSS);
    rest = print_until(rest, "<!-- the film and the scripts -->", file);
    fputs("<script id=\"film\" type=\"application/json\">", file);
    json_print(film, file);
    fputs("</script>\n", file);
    print_scripts(scripts, file);
    print_scripts(live_scripts, file);
    fputs(rest, file);
}
