// A trace as the player, in one file.
#include "scheduler/output/json_text.h"
#include "scheduler/render/film.h"
#include "scheduler/render/player.h"
#include "scheduler/render/render.h"

// Robots times rounds; about 200 bytes of the page each.
enum { MOST_SIGHTINGS = 250000 };

static void print_film(const Film *film, FILE *file) {
    json_t *scenes = json_array();
    for (size_t i = 0; i < film->count; i++) {
        json_array_append_new(scenes, player_scene(&film->scenes[i]));
    }
    json_t *json = player_film(film->scenario, film->origin);
    json_object_update_new(json, json_pack("{so so so ss sb sb so}", "setting",
                                           text_to_json(film->setting), "verdict",
                                           text_to_json(film->banner.verdict), "detail",
                                           text_to_json(film->banner.detail), "omission",
                                           film->omission, "isGood", film->banner.is_good,
                                           "hasMissed", film->banner.has_missed, "scenes", scenes));
    player_print(json, NULL, file);
    json_decref(json);
}

bool render_html(Playback *playback, const RenderOptions *asked, FILE *file, Error *error) {
    Film film;
    FilmOptions options = {.rounds = &asked->rounds,
                           .most_scenes = 2 + MOST_SIGHTINGS / playback->scenario.setup.count,
                           .viewpoints = true};
    bool ok = film_shoot(playback, &options, &film, error);
    if (ok) {
        print_film(&film, file);
    }
    film_free(&film);
    return ok;
}
