#include "scheduler/report/plot.h"

#include "common/geometry/path.h"

#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { WIDEST = 72, NARROWEST = 20, ROWS = 19 };
// A character is about twice as tall as it is wide.
static const double ASPECT = 2;

typedef struct {
    char cells[ROWS][WIDEST];
    size_t columns;
} Canvas;

// In units of a character's width, with y downward.
static void mark(Canvas *canvas, Point at, char sign) {
    double row = floor(at.y / ASPECT);
    if (at.x >= 0 && at.x < (double)canvas->columns && row >= 0 && row < ROWS) {
        char *cell = &canvas->cells[(size_t)row][(size_t)at.x];
        *cell = (char)(*cell == 'X' ? 'X' : sign);
    }
}

static void mark_arc(void *canvas, Point from, Point control, Point to) {
    size_t steps = 1 + (size_t)(point_distance(from, control) + point_distance(control, to));
    for (size_t i = 0; i <= steps; i++) {
        double t = (double)i / (double)steps;
        mark(canvas,
             point_between(point_between(from, control, t), point_between(control, to, t), t), '.');
    }
}

static size_t terminal_columns(void) {
    struct winsize size;
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) != 0 || size.ws_col == 0 ||
        size.ws_col > WIDEST + 2) {
        return WIDEST;
    }
    return size.ws_col < NARROWEST + 2 ? NARROWEST : size.ws_col - 2U;
}

static void print_sign(char sign, bool colour) {
    const char *tint = sign == 'X' ? "1;31" : "1;34";
    if (colour && sign != ' ') {
        printf("\033[%sm%c\033[0m", sign == '.' ? "2" : tint, sign);
    } else {
        putchar(sign);
    }
}

static void print_canvas(const Canvas *canvas, bool colour) {
    putchar('\n');
    for (size_t row = 0; row < ROWS; row++) {
        size_t length = canvas->columns;
        while (length > 0 && canvas->cells[row][length - 1] == ' ') {
            length--;
        }
        for (size_t column = 0; column < length; column++) {
            print_sign(canvas->cells[row][column], colour);
        }
        putchar('\n');
    }
    print_sign('o', colour);
    printf(" live   ");
    print_sign('X', colour);
    printf(" crashed\n\n");
}

void plot_print(const Run *run, bool colour) {
    const World *world = run->world;
    const Outline *outline = &run->progress.judged.outline;
    if (run->progress.extent == 0) {
        return;
    }
    Canvas canvas = {.columns = terminal_columns()};
    memset(canvas.cells, ' ', sizeof canvas.cells);
    Box page = {{0, 0}, {(double)canvas.columns, ROWS * ASPECT}};
    Frame frame = frame_fitting(box_around(world->positions, world->count), page, ASPECT);
    if (outline->present && outline->conic.shape != SHAPE_POINT) {
        Path path = conic_path(&outline->conic, &frame);
        path_trace(&path, page, 0.1, mark_arc, &canvas);
    }
    for (size_t i = 0; i < world->count; i++) {
        mark(&canvas, frame_in(&frame, world->positions[i]),
             robot_is_down(&world->robots[i]) ? 'X' : 'o');
    }
    print_canvas(&canvas, colour);
}
