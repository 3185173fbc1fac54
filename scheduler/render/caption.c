#include "scheduler/render/caption.h"

#include "common/memory.h"
#include "scheduler/render/lettering.h"

enum { MOST_NAMED = 4 };

bool scene_is_first_loop(const Scene *scene, const Model *model) {
    return scene->in_loop && scene->round <= model->turn_count;
}

static const struct {
    uint8_t does;
    const char *one, *many;
} VERBS[] = {{DOES_LOOK | DOES_COMPUTE | DOES_MOVE, "steps", "step"},
             {DOES_LOOK | DOES_COMPUTE, "looks and computes", "look and compute"},
             {DOES_LOOK, "looks", "look"},
             {DOES_COMPUTE, "computes", "compute"},
             {DOES_PART_OF_MOVE, "starts its move", "start their moves"},
             {DOES_MOVE, "ends its move", "end their moves"}};

static void print_subject(FILE *file, const size_t *named, size_t count) {
    const char *noun = count == 1 ? "robot " : "robots ";
    bool first = ftell(file) == 0;
    fputs(first ? "" : "; ", file);
    if (count > MOST_NAMED) {
        fprintf(file, "%zu robots", count);
        return;
    }
    fputs(first ? noun : "", file);
    for (size_t i = 0; i < count; i++) {
        fprintf(file, "%s%zu", i ? ", " : "", named[i]);
    }
}

// Such as "robots 0, 2 look; 1 computes", or "12 robots step".
static char *steps_text(const Scene *scene) {
    Draft draft;
    FILE *file = draft_open(&draft);
    for (size_t k = 0; k < LENGTH_OF(VERBS); k++) {
        size_t named[MOST_NAMED];
        size_t count = 0;
        for (size_t i = 0; i < scene->count; i++) {
            if (scene->does[i] == VERBS[k].does) {
                named[count++ % MOST_NAMED] = i;
            }
        }
        if (count) {
            print_subject(file, named, count);
            fprintf(file, " %s", count == 1 ? VERBS[k].one : VERBS[k].many);
        }
    }
    return draft_close(&draft);
}

static void write_first_line(Canvas *canvas, const Theme *theme, Point at, const Scene *scene,
                             const Model *model) {
    char text[64] = "At the end";
    if (scene->round) {
        snprintf(text, sizeof text, "Round %zu", scene->round);
    }
    canvas_text(canvas, at, (Font){.size = 12, .colour = theme->ink, .bold = true}, text);
    at.x += lettering_width(text, 12, true) + 8;
    if (scene_is_first_loop(scene, model)) {
        snprintf(text, sizeof text, "loop, %zu of %zu", scene->round + 1 - model->repeat_from,
                 model->turn_count + 1 - model->repeat_from);
    } else if (scene->in_loop) {
        snprintf(text, sizeof text, "turn %zu again", model_turn_in(model, scene->round) + 1);
    }
    canvas_text(canvas, at, font_of(12, scene->in_loop ? theme->loop : theme->ink, ALIGN_LEFT),
                scene->in_loop ? text : scene->heading);
}

double caption_write(Canvas *canvas, const Theme *theme, Point at, double width, const Scene *scene,
                     const Model *model) {
    write_first_line(canvas, theme, (Point){at.x, at.y + 12}, scene, model);
    char *steps = model->schedule->wakes == WAKES_ALL ? copy_text("") : steps_text(scene);
    const struct {
        const char *text;
        Colour colour;
    } notes[] = {{scene->in_loop ? scene->heading : "", theme->ink},
                 {steps, theme->quiet},
                 {scene->faults, theme->fault}};
    double height = 15;
    for (size_t i = 0; i < LENGTH_OF(notes); i++) {
        size_t lines = wrap_text(canvas, (Point){at.x, at.y + height},
                                 font_of(11, notes[i].colour, ALIGN_LEFT), notes[i].text, width, 3);
        height += line_height(11) * (double)lines;
    }
    free(steps);
    return height + 3;
}
