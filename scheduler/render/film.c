#include "scheduler/render/film.h"

#include "common/memory.h"
#include "scheduler/output/json_text.h"
#include "scheduler/report/summary.h"
#include "scheduler/trace/shape.h"

#include <string.h>

static void add_scene(Film *film, Scene scene) {
    film->scenes = grow(film->scenes, film->count, sizeof scene);
    film->scenes[film->count++] = scene;
}

// A gathered swarm has no size of its own, so it keeps the view that it gathered in.
static void widen_points(Film *film) {
    for (size_t i = 1; i < film->count; i++) {
        Box *box = &film->scenes[i].box;
        if (point_equal(box->low, box->high)) {
            *box = box_with(film->scenes[i - 1].box, box->low);
        }
    }
}

static void add_credits(Film *film, const json_t *end) {
    const Scenario *scenario = film->scenario;
    film->title = scenario->name ? copy_text(scenario->name)
                                 : format_text("%zu robots, f = %zu", scenario->setup.count,
                                               scenario->setup.faults);
    film->verdict =
        end ? summary_headline(end) : copy_text("the trace breaks off before its end record");
    film->detail = shape_parameters_text(end);
    film->formed = strcmp(json_member_text(end, "outcome"), OUTCOME_NAMES[OUTCOME_FORMED]) == 0;
}

bool film_shoot(Playback *playback, const FilmOptions *options, Film *film, Error *error) {
    const World *world = playback->run.world;
    *film = (Film){.scenario = &playback->scenario,
                   .model = &playback->scenario.setup.model,
                   .origin = world->origin};
    size_t last_shot = 0;
    size_t last_wanted = 0;
    bool ok = true;
    while ((ok = playback_begin_round(playback, error)) && !playback->at_end) {
        bool wanted = rounds_include(options->rounds, world->round);
        last_wanted = wanted ? world->round : last_wanted;
        if (wanted && film->count + 1 < options->most_scenes) {
            last_shot = world->round;
            add_scene(film, scene_of_round(playback, options->viewpoints));
        } else {
            playback_end_round(playback);
        }
    }
    if (!ok || !playback_reached(playback, rounds_needed(options->rounds), error)) {
        return false;
    }
    if (last_wanted == world->round &&
        (last_shot < world->round || world->movers > 0 || film->count == 0)) {
        add_scene(film, scene_of_still(&playback->run));
    }
    film->omission = last_shot < last_wanted
                         ? format_text("Rounds %zu to %zu are left out; choose them with --rounds.",
                                       last_shot + 1, last_wanted)
                         : copy_text("");
    widen_points(film);
    add_credits(film, playback->record);
    return true;
}

void film_free(Film *film) {
    for (size_t i = 0; i < film->count; i++) {
        scene_free(&film->scenes[i]);
    }
    free(film->scenes);
    free(film->title);
    free(film->verdict);
    free(film->detail);
    free(film->omission);
    *film = (Film){0};
}
