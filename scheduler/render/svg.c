// The figure: a title, a panel for each round, a legend and the verdict.
#include "common/memory.h"
#include "scheduler/render/render.h"
#include "scheduler/render/svg_panel.h"

#include <ctype.h>
#include <string.h>

enum { GAP = 14, CAPTION = 22, LINE = 16, MOST_PANELS = 30, LEGEND_ITEM = 122 };
// Of a font's size: the width of an average character, on the wide side.
static const double CHARACTER_WIDTH = 0.57;

// XML has no way to write most control characters, nor U+FFFE and U+FFFF.
static void print_escaped(FILE *file, const char *text, size_t length) {
    for (size_t i = 0; i < length; i++) {
        unsigned char byte = (unsigned char)text[i];
        if (strncmp(text + i, "\xef\xbf\xbe", 3) == 0 ||
            strncmp(text + i, "\xef\xbf\xbf", 3) == 0) {
            i += 2;
        } else if (strchr("<>&'\"", byte)) {
            fprintf(file, "&#%d;", byte);
        } else {
            putc(byte < ' ' ? ' ' : byte, file);
        }
    }
}

// How many bytes fit into `columns` characters, breaking at a space if there is one.
static size_t line_length(const char *text, size_t columns) {
    size_t length = 0;
    size_t at_space = 0;
    for (size_t used = 0; text[length] && used < columns; used++) {
        do {
            length++;
        } while ((text[length] & 0xc0) == 0x80);
        at_space = text[length] == ' ' ? length : at_space;
    }
    return text[length] && at_space ? at_space : length;
}

typedef struct {
    FILE *file;
    int width;
    int y; // of the next thing to be placed
} Page;

static void print_paragraph(Page *page, const char *text, int size, const char *style) {
    size_t columns = (size_t)((page->width - 2 * GAP) / (CHARACTER_WIDTH * size));
    while (*text) {
        size_t length = line_length(text, columns);
        page->y += size + 5;
        fprintf(page->file, "<text x='%d' y='%d' font-size='%d' %s>", GAP, page->y - 4, size,
                style);
        print_escaped(page->file, text, length);
        fputs("</text>\n", page->file);
        text += length + strspn(text + length, " ");
    }
}

static void print_panel(FILE *file, const Scene *scene, size_t robots, int x, int y) {
    fprintf(file, "<g class='panel' transform='translate(%d %d)'>\n", x, y + CAPTION);
    svg_panel(file, scene, robots);
    if (scene->round) {
        fprintf(file, "<text y='-7' font-size='12'><tspan font-weight='bold'>Round %zu</tspan>",
                scene->round);
    } else {
        fputs("<text y='-7' font-size='12'><tspan font-weight='bold'>At the end</tspan>", file);
    }
    fprintf(file, "%s%s</text>\n", scene->heading[0] ? ": " : "", scene->heading);
    size_t length = line_length(scene->faults, 52);
    if (length > 0) {
        fputs("<text x='7' y='15' font-size='10' fill='#b34d00'>", file);
        print_escaped(file, scene->faults, length);
        fputs(scene->faults[length] ? "\u2026</text>\n" : "</text>\n", file);
    }
    fputs("</g>\n", file);
}

typedef enum { SAMPLE_DOT, SAMPLE_CROSS, SAMPLE_LINE, SAMPLE_ARROW } Sample;

static void print_legend(Page *page) {
    static const struct {
        const char *label, *style;
        Sample sample;
    } ITEMS[] = {{"live robot", STYLE_LIVE, SAMPLE_DOT},
                 {"crashed robot", STYLE_CRASHED, SAMPLE_CROSS},
                 {"uniform point", STYLE_UNIFORM, SAMPLE_DOT},
                 {"move", STYLE_MOVE, SAMPLE_ARROW},
                 {"suppressed move", STYLE_SUPPRESSED, SAMPLE_LINE},
                 {"current pattern", STYLE_PATTERN, SAMPLE_LINE},
                 {"target pattern", STYLE_TARGET, SAMPLE_LINE},
                 {"enclosing circle", STYLE_CIRCLE, SAMPLE_LINE}};
    FILE *file = page->file;
    size_t fitting = (size_t)(page->width - 2 * GAP) / LEGEND_ITEM;
    size_t across = fitting >= LENGTH_OF(ITEMS) || fitting < 4 ? fitting : 4;
    fputs("<g class='legend'>\n", file);
    for (size_t i = 0; i < LENGTH_OF(ITEMS); i++) {
        page->y += i % across == 0 ? LINE : 0;
        Point at = {GAP + 11 + (double)(i % across * LEGEND_ITEM), page->y - 8};
        fprintf(file, "<g %s>", ITEMS[i].style);
        if (ITEMS[i].sample == SAMPLE_DOT) {
            svg_dot(file, at, 3.2);
        } else if (ITEMS[i].sample == SAMPLE_CROSS) {
            svg_cross(file, at);
        } else {
            svg_arrow(file, (Point){at.x - 11, at.y}, (Point){at.x + 11, at.y}, 0,
                      ITEMS[i].sample == SAMPLE_ARROW);
        }
        fprintf(file, "</g><text x='%g' y='%g' font-size='10'>%s</text>\n", at.x + 15, at.y + 3.5,
                ITEMS[i].label);
    }
    fputs("</g>\n", file);
}

static void print_body(Page *page, const Film *film, size_t across) {
    print_paragraph(page, film->title, 15, "font-weight='bold'");
    for (size_t i = 0; i < film->count; i++) {
        print_panel(page->file, &film->scenes[i], film->scenario->setup.count,
                    GAP + (int)(i % across) * (PANEL_SIZE + GAP), page->y);
        page->y += (i + 1) % across == 0 || i + 1 == film->count ? CAPTION + PANEL_SIZE + 6 : 0;
    }
    print_legend(page);
    char *verdict =
        format_text("%s%s%s.", film->verdict, film->detail[0] ? ": " : "", film->detail);
    verdict[0] = (char)toupper((unsigned char)verdict[0]);
    page->y += 4;
    print_paragraph(page, verdict, 11, film->formed ? "" : "fill='#b34d00'");
    print_paragraph(
        page,
        film->scenario->setup.count > 120
            ? "In a swarm this large, only some of the moves and uniform points are drawn."
            : "",
        10, "fill='#555'");
    print_paragraph(page, film->omission, 10, "fill='#555'");
    free(verdict);
}

// The height is known only once the text has been wrapped, so the body is written first.
static void print_figure(FILE *file, const Film *film) {
    size_t across = film->count == 4 ? 2 : film->count;
    across = across < 3 ? across : 3;
    char *body = NULL;
    size_t size = 0;
    Page page = {required(open_memstream(&body, &size)), GAP + (int)across * (PANEL_SIZE + GAP),
                 GAP - 4};
    print_body(&page, film, across);
    fclose(page.file);
    fprintf(file,
            "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %d %d' "
            "font-family='Helvetica, Arial, sans-serif' fill='#222' role='img'>\n<title>",
            page.width, page.y + GAP, page.width, page.y + GAP);
    print_escaped(file, film->title, strlen(film->title));
    fprintf(file,
            "</title>\n<clipPath id='panel'><rect width='%d' height='%d'/></clipPath>\n"
            "<rect width='100%%' height='100%%' fill='#fff'/>\n%s</svg>\n",
            PANEL_SIZE, PANEL_SIZE, body);
    free(body);
}

bool render_svg(Playback *playback, const RenderOptions *options, FILE *file, Error *error) {
    Film film;
    bool ok =
        film_shoot(playback, &(FilmOptions){&options->rounds, MOST_PANELS, false}, &film, error);
    if (ok) {
        print_figure(file, &film);
    }
    film_free(&film);
    return ok;
}
