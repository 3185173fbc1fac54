#include "scheduler/render/film.h"

#include "common/memory.h"
#include "scheduler/render/highlights.h"
#include "scheduler/render/setting.h"

void film_add(Film *film, Scene scene) {
    film->scenes = grow(film->scenes, film->count, sizeof scene);
    film->scenes[film->count++] = scene;
}

// A gathered swarm has no size of its own, so it keeps the window that it gathered in.
static void widen_points(Film *film) {
    for (size_t i = 1; i < film->count; i++) {
        Box *box = &film->scenes[i].box;
        if (point_equal(box->low, box->high)) {
            *box = box_with(film->scenes[i - 1].box, box->low);
        }
    }
}

void film_open(Film *film, const Playback *playback) {
    *film = (Film){.scenario = &playback->scenario,
                   .model = &playback->scenario.setup.model,
                   .origin = playback->run.world->origin};
}

bool film_close(Film *film, const Playback *playback, const Rounds *rounds, Error *error) {
    film->omission = film->omission ? film->omission : copy_text("");
    film->setting = setting_text(&playback->run);
    widen_points(film);
    const json_t *end = playback->record;
    film->title = setting_title(film->scenario);
    film->banner =
        end ? summary_banner(end)
            : (Banner){.verdict = copy_text("the trace breaks off before its end record"),
                       .detail = copy_text("")};
    return playback_reached(playback, rounds_needed(rounds), error);
}

static void shoot(Film *film, Playback *playback, const FilmOptions *options) {
    SightLines sight =
        options->sight ? sight_lines_of(playback->run.world, options->eye) : (SightLines){0};
    Scene scene = playback->at_end ? scene_of_still(&playback->run, options->viewpoints)
                                   : scene_of_round(playback, options->viewpoints);
    scene.sight = sight;
    film_add(film, scene);
}

// The last round shows the end too, unless something changed in it.
static bool needs_still(const Film *film, const World *world) {
    return film->count == 0 || film->scenes[film->count - 1].round < world->round ||
           scene_has_change(&film->scenes[film->count - 1]);
}

// Once a loop is seen to close, the round in which the run was given up adds nothing.
static bool ends_in_loop(const Film *film, const Playback *playback) {
    const Scene *last = film->count ? &film->scenes[film->count - 1] : NULL;
    return last && last->in_loop && last->round == film->model->turn_count + 1 &&
           playback->run.progress.outcome != OUTCOME_FORMED;
}

static bool shoot_highlights(Film *film, Playback *playback, const FilmOptions *options,
                             Error *error) {
    const World *world = playback->run.world;
    Worth *worths = NULL;
    size_t faults = 0;
    bool ok = true;
    while ((ok = playback_begin_round(playback, error)) && !playback->at_end) {
        Worth worth =
            playback_round_breaks(playback) ? WORTH_MUCH : highlight_worth(world, &faults);
        if (worth == WORTH_NONE) {
            playback_end_round(playback);
            continue;
        }
        worths = grow(worths, film->count, sizeof worth);
        worths[film->count] = worth;
        shoot(film, playback, options);
    }
    film->count = highlights_trim(film->scenes, worths, film->count);
    if (ok && (film->count > options->highlights || needs_still(film, world))) {
        film->count = highlights_choose(film->scenes, worths, film->count, options->highlights - 1,
                                        world->round);
        if (film->count < world->round) {
            film->omission =
                format_text("%zu of the %zu rounds are shown; choose others with --rounds.",
                            film->count, world->round);
        }
    }
    if (ok && needs_still(film, world) && !ends_in_loop(film, playback)) {
        shoot(film, playback, options);
    }
    free(worths);
    return ok;
}

static bool shoot_chosen(Film *film, Playback *playback, const FilmOptions *options, Error *error) {
    const World *world = playback->run.world;
    size_t last_shot = 0;
    size_t last_wanted = 0;
    while (playback_begin_round(playback, error)) {
        if (playback->at_end) {
            if (options->rounds->end || (last_wanted == world->round && needs_still(film, world))) {
                shoot(film, playback, options);
            }
            if (last_shot < last_wanted) {
                film->omission =
                    format_text("Rounds %zu to %zu are left out; choose them with --rounds.",
                                last_shot + 1, last_wanted);
            }
            return true;
        }
        bool wanted = rounds_include(options->rounds, world->round);
        last_wanted = wanted ? world->round : last_wanted;
        if (wanted && film->count + 1 < options->most_scenes) {
            last_shot = world->round;
            shoot(film, playback, options);
        } else {
            playback_end_round(playback);
        }
    }
    return false;
}

bool film_shoot(Playback *playback, const FilmOptions *options, Film *film, Error *error) {
    bool sums_up = options->highlights && !rounds_chosen(options->rounds);
    film_open(film, playback);
    return (sums_up ? shoot_highlights : shoot_chosen)(film, playback, options, error) &&
           film_close(film, playback, options->rounds, error);
}

void film_free(Film *film) {
    for (size_t i = 0; i < film->count; i++) {
        scene_free(&film->scenes[i]);
    }
    free(film->scenes);
    free(film->title);
    free(film->banner.verdict);
    free(film->banner.detail);
    free(film->setting);
    free(film->omission);
    *film = (Film){0};
}
