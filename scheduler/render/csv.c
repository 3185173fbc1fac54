// One row for each robot in each round. Round 0 is the start.
#include "common/number.h"
#include "scheduler/output/csv_text.h"
#include "scheduler/render/render.h"

static void print_point(FILE *file, Point point) {
    fprintf(file, "%s,%s,", real_text(point.x).text, real_text(point.y).text);
}

static void print_round(FILE *file, const World *world, const char *name) {
    for (size_t i = 0; i < world->count; i++) {
        const RobotState *robot = &world->robots[i];
        fprintf(file, "%zu,%zu,", world->round, i);
        print_point(file, world->shown[i]);
        fprintf(file, "%d,", robot_is_down(robot));
        if (robot->answered) {
            print_point(file, world_shown_destination(world, i));
        } else {
            fputs(",,", file);
        }
        fprintf(file, "%d,", robot_is_suppressed(robot));
        csv_print_text(name, file);
        if (world->setup->model.colours) {
            fprintf(file, ",%d", (int)robot->light);
        }
        putc('\n', file);
    }
}

bool render_csv(Playback *playback, const RenderOptions *options, FILE *file, Error *error) {
    const World *world = playback->run.world;
    const char *name = playback->scenario.name ? playback->scenario.name : "";
    fprintf(file, "round,robot,x,y,crashed,destination_x,destination_y,suppressed,scenario%s\n",
            world->setup->model.colours ? ",light" : "");
    bool ok = true;
    while (ok && !playback->at_end) {
        bool wanted = rounds_include(&options->rounds, world->round) ||
                      rounds_include(&options->rounds, world->round + 1);
        if (wanted) {
            print_round(file, world, name);
        }
        ok = playback_begin_round(playback, error);
        if (ok && !playback->at_end) {
            playback_end_round(playback);
        } else if (ok && !wanted && options->rounds.end) {
            print_round(file, world, name);
        }
    }
    return ok && playback_reached(playback, rounds_needed(&options->rounds), error);
}
