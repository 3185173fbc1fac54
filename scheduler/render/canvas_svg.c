// A canvas as SVG. Text stays text, and each pen is a group, so that an editor can restyle it.
#include "scheduler/render/canvas.h"
#include "scheduler/render/lettering.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    FILE *file;
    bool in_pen, in_path;
    Point at;    // where the path has got to, as written
    Point start; // of its latest piece
    Point clip;  // the size of the latest clip path
    size_t clips;
    double seconds;
} Svg;

// A tenth of a pixel is finer than print shows.
static double rounded(double value) { return round(value * 10) / 10; }

// By hand, as printf would take most of the time that a large swarm needs.
static void print_number(FILE *file, const char *before, double value) {
    long tenths = lround(lesser(greater(value, -1e8), 1e8) * 10);
    char digits[24] = "";
    char *first = digits + sizeof digits - 1;
    long rest = labs(tenths);
    if (rest % 10) {
        *--first = (char)('0' + rest % 10);
        *--first = '.';
    }
    do {
        rest /= 10;
        *--first = (char)('0' + rest % 10);
    } while (rest >= 10);
    if (tenths < 0) {
        *--first = '-';
    }
    fputs(before, file);
    fputs(first, file);
}

static void print_point(FILE *file, const char *before, Point point) {
    print_number(file, before, point.x);
    print_number(file, " ", point.y);
}

static void print_colour(FILE *file, const char *attribute, Colour colour) {
    if (colour) {
        fprintf(file, " %s='#%06x'", attribute, colour & 0xffffff);
    }
    if (colour && colour >> 24 != 0xff) {
        fprintf(file, " %s-opacity='%.2f'", attribute, (colour >> 24) / 255.0);
    }
}

static void open_group(FILE *file, const char *name) {
    fputs("<g", file);
    if (name) {
        fprintf(file, " class='%s'", name);
    }
}

static void print_pen(FILE *file, const char *name, const Pen *pen) {
    open_group(file, name);
    print_colour(file, "fill", pen->fill);
    print_colour(file, "stroke", pen->stroke);
    if (pen->stroke) {
        fprintf(file, " stroke-width='%.2g'", pen->width);
    }
    if (pen->gap > 0) {
        fprintf(file, " stroke-dasharray='%g %g'", pen->dash, pen->gap);
    }
    putc('>', file);
}

static void print_group(Svg *svg, const Ink *ink) {
    bool clipped = ink->via.x > 0;
    if (clipped && !point_equal(ink->via, svg->clip)) {
        svg->clip = ink->via;
        fprintf(svg->file, "<clipPath id='clip%zu'><rect width='%g' height='%g'/></clipPath>\n",
                ++svg->clips, ink->via.x, ink->via.y);
    }
    open_group(svg->file, ink->name);
    if (!point_equal(ink->at, (Point){0, 0})) {
        print_point(svg->file, " transform='translate(", ink->at);
        fputs(")'", svg->file);
    }
    if (clipped) {
        fprintf(svg->file, " clip-path='url(#clip%zu)'", svg->clips);
    }
    fputs(">\n", svg->file);
}

// In SMIL, which plays even inside an <img>, where no script runs.
static void print_cued_group(Svg *svg, const Ink *ink) {
    FILE *file = svg->file;
    double from = ink->via.x / svg->seconds;
    double to = ink->via.y / svg->seconds;
    if (ink->kind == INK_SLIDE) {
        fputs("<g><animateTransform attributeName='transform' type='translate' calcMode='spline' "
              "keySplines='0 0 1 1;.4 0 .6 1;0 0 1 1'",
              file);
        print_point(file, " values='0 0;0 0;", ink->at);
        print_point(file, ";", ink->at);
        fprintf(file, "' keyTimes='0;%.4f;%.4f;1'", from, to);
    } else {
        fprintf(file,
                "<g%s><animate attributeName='display' calcMode='discrete' "
                "values='none;inline;none' keyTimes='0;%.4f;%.4f'",
                ink->kind == INK_REVEAL ? " display='none'" : "", from, to);
    }
    fprintf(file, " dur='%.2fs' repeatCount='indefinite'/>\n", svg->seconds);
}

static void print_swaps(FILE *file, const Canvas *canvas) {
    fputs("<style>@media (prefers-color-scheme:dark){", file);
    for (size_t i = 0; i < 2 * canvas->swaps; i++) {
        const char *part = i % 2 ? "stroke" : "fill";
        fprintf(file, "[%s='#%06x']{%s:#%06x}", part, canvas->day[i / 2] & 0xffffff, part,
                canvas->night[i / 2] & 0xffffff);
    }
    fputs("}</style>\n", file);
}

static void print_text(FILE *file, const Ink *ink) {
    static const char *const ANCHORS[] = {"", " text-anchor='middle'", " text-anchor='end'"};
    const Font *font = &ink->font;
    if (font->upward) {
        print_point(file, "<text transform='translate(", ink->at);
        fputs(") rotate(-90)", file);
    } else {
        print_number(file, "<text x='", ink->at.x);
        print_number(file, "' y='", ink->at.y);
    }
    print_number(file, "' font-size='", font->size);
    fprintf(file, "'%s%s", ANCHORS[font->alignment], font->bold ? " font-weight='bold'" : "");
    print_colour(file, "fill", font->colour);
    putc('>', file);
    lettering_print_xml(file, ink->text);
    fputs("</text>\n", file);
}

// Steps are relative, which is shorter. They join rounded points, so that errors do not add up.
static void print_step(Svg *svg, const Ink *ink) {
    Point to = {rounded(ink->at.x), rounded(ink->at.y)};
    if (ink->kind == INK_MOVE) {
        print_point(svg->file, svg->in_path ? "M" : "<path d='M", to);
        svg->start = to;
    } else if (ink->kind == INK_LINE) {
        print_point(svg->file, "l", point_sub(to, svg->at));
    } else if (ink->kind == INK_CURVE) {
        print_point(svg->file, "q", point_sub(ink->via, svg->at));
        print_point(svg->file, " ", point_sub(to, svg->at));
    } else {
        putc('z', svg->file);
        to = svg->start;
    }
    svg->at = to;
    svg->in_path = true;
}

static void close_before(Svg *svg, InkKind kind) {
    if (svg->in_path) {
        fputs("'/>", svg->file);
    }
    if (svg->in_pen && kind != INK_DISC) {
        fputs("</g>\n", svg->file);
    }
    svg->in_path = false;
    svg->in_pen = kind == INK_DISC || kind == INK_PEN;
}

static void print_ink(Svg *svg, const Ink *ink) {
    if (ink->kind >= INK_MOVE && ink->kind <= INK_CLOSE) {
        print_step(svg, ink);
        return;
    }
    close_before(svg, ink->kind);
    if (ink->kind == INK_ENTER) {
        print_group(svg, ink);
    } else if (ink->kind < INK_LEAVE) {
        print_cued_group(svg, ink);
    } else if (ink->kind == INK_LEAVE) {
        fputs("</g>\n", svg->file);
    } else if (ink->kind == INK_PEN) {
        print_pen(svg->file, ink->name, &ink->pen);
    } else if (ink->kind == INK_DISC) {
        print_number(svg->file, "<circle cx='", ink->at.x);
        print_number(svg->file, "' cy='", ink->at.y);
        print_number(svg->file, "' r='", ink->via.x);
        fputs("'/>", svg->file);
    } else {
        print_text(svg->file, ink);
    }
}

bool canvas_write_svg(const Canvas *canvas, FILE *file, Error *error) {
    (void)error; // whoever closes the file learns of a failed write
    Point size = canvas->size;
    fprintf(file,
            "<svg xmlns='http://www.w3.org/2000/svg' width='%g' height='%g' viewBox='0 0 %g %g' "
            "font-family='Helvetica, Arial, sans-serif' fill='none' stroke-linecap='round' "
            "stroke-linejoin='round' role='img'>\n<title>",
            size.x, size.y, size.x, size.y);
    lettering_print_xml(file, canvas->title);
    fputs("</title>\n", file);
    if (canvas->swaps) {
        print_swaps(file, canvas);
    }
    fputs("<rect width='100%' height='100%'", file);
    print_colour(file, "fill", canvas->paper);
    fputs("/>\n", file);
    Svg svg = {.file = file, .seconds = canvas->seconds};
    for (size_t i = 0; i < canvas->count; i++) {
        print_ink(&svg, &canvas->inks[i]);
    }
    close_before(&svg, INK_LEAVE);
    fputs("</svg>\n", file);
    return true;
}
