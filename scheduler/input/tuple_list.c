// Each innermost pair of brackets is a robot or an error. What stands outside may only be a label.
#include "scheduler/input/tuple_list.h"

#include "scheduler/input/instants.h"
#include "scheduler/input/tuple.h"

#include <ctype.h>
#include <string.h>

#define OPENERS "([{"
#define CLOSERS ")]}"
#define TRANSPOSED_ADVICE "if each column is a robot, say --transposed"

static bool is_one_of(char c, const char *set) { return c && strchr(set, c); }

// Not the digits of a name such as P12, nor those after a decimal point.
static bool begins_number(const char *start, const char *at) {
    unsigned char before = at > start ? (unsigned char)at[-1] : ' ';
    bool point_first = at[0] == '.' && isdigit((unsigned char)at[1]);
    return (isdigit((unsigned char)*at) || point_first) && !isalnum(before) && before != '.' &&
           before != '_';
}

// "#3" in the middle of a line is a label.
static bool begins_comment(const char *start, const char *at) {
    if (!is_one_of(*at, "#%") && !(at[0] == '/' && at[1] == '/')) {
        return false;
    }
    const char *before = at;
    while (before > start && is_one_of(before[-1], " \t")) {
        before--;
    }
    return before == start || before[-1] == '\n' || is_one_of(before[-1], CLOSERS ",;") ||
           at[1] == ' ';
}

// Lines with two numbers in brackets, less the other lines with two numbers.
static long vote(const char *start, bool across_lines, size_t *depth) {
    long votes = 0;
    size_t numbers[2] = {0, 0}; // outside and inside
    *depth = 0;
    for (const char *at = start;; at++) {
        at = begins_comment(start, at) ? strchrnul(at, '\n') : at;
        if (!*at || *at == '\n') {
            votes += numbers[1] >= 2 ? 1 : -(numbers[0] >= 2);
            numbers[0] = numbers[1] = 0;
            *depth *= across_lines;
        }
        if (!*at) {
            return votes;
        }
        numbers[*depth > 0] += begins_number(start, at);
        *depth += is_one_of(*at, OPENERS);
        *depth -= *depth > 0 && is_one_of(*at, CLOSERS);
    }
}

bool is_tuple_list(const Text *text) {
    if (!strpbrk(text->content, OPENERS)) {
        return false;
    }
    size_t depth = 0;
    long votes = vote(text->content, true, &depth);
    return (depth == 0 ? votes : vote(text->content, false, &depth)) > 0;
}

typedef struct {
    const char *start;
    size_t numbers;    // outside the brackets
    size_t points;     // pairs of brackets that held robots
    const char *words; // the first since the last point
    bool opens;        // a bracket that is not innermost
} Line;

typedef struct {
    const Text *text;
    TupleStyle style;
    bool wkt;
    size_t number; // of the line
    Line line;
    size_t depth, opened_on;
    size_t dimensions;
    size_t before_list; // how many robots there were at the last bracket that is not innermost
    bool list_ended, joins_lists;
    bool warned;
    Positions *positions;
    Notes *notes;
} Scanner;

static int clip(size_t length) { return length < 60 ? (int)length : 60; }

static bool refuse(const Scanner *scanner, const char *what, const char *cause, Error *error) {
    return bad_input(error, "%s:%zu: '%.*s' %s", scanner->text->name, scanner->number,
                     clip(strcspn(what, "\n")), what, cause);
}

static bool add_point(Scanner *scanner, const char *text, size_t length, Error *error) {
    Position position = {0};
    size_t dimensions = tuple_parse(text, length, scanner->style, &position);
    if (scanner->list_ended && !scanner->joins_lists && !scanner->wkt) {
        return refuse(scanner, text,
                      "begins a second list, as in a log of several instants; keep only one, or "
                      "take every point as a robot with --instant all",
                      error);
    }
    size_t numbers = 0;
    for (size_t i = 0; i < length; i++) {
        numbers += begins_number(text, text + i);
    }
    if (!dimensions && !scanner->dimensions && numbers > 3 && !scanner->wkt) {
        return refuse(scanner, text,
                      "is not an x and a y; " TRANSPOSED_ADVICE
                      ", and for decimal commas, --decimal comma",
                      error);
    }
    if (!dimensions || (scanner->dimensions && dimensions != scanner->dimensions)) {
        return bad_input(error, "%s:%zu: '%.*s' is not %s%s", scanner->text->name, scanner->number,
                         clip(length), text,
                         scanner->dimensions == 3 ? "an x, a y and a z" : "an x and a y",
                         memchr(text, ',', length) && !scanner->style.decimal
                             ? "; for decimal commas, say --decimal comma"
                             : "");
    }
    scanner->dimensions = dimensions;
    if (positions_add(scanner->positions, scanner->text->name, scanner->number, position, error)) {
        return true;
    }
    Error cause = *error; // such as a z that differs, in what may be the row of every y
    return scanner->positions->count == 1 && dimensions == 3 &&
           bad_input(error, "%s; or, " TRANSPOSED_ADVICE, cause.message);
}

// Several points in one pair of brackets: MULTIPOINT (1 2, 3 4), or MATLAB's [1 2; 3 4].
static bool add_points(Scanner *scanner, const char *at, const char *end, Error *error) {
    const char *separators = scanner->wkt ? ",)" : ";\n" CLOSERS;
    while (at < end) {
        size_t length = strcspn(at, separators);
        length = length < (size_t)(end - at) ? length : (size_t)(end - at);
        if (strspn(at, " \t\n") < length && !add_point(scanner, at, length, error)) {
            return false;
        }
        for (size_t i = 0; i <= length; i++) {
            scanner->number += *at++ == '\n';
        }
    }
    return true;
}

// The 3 of "p[3] = ".
static bool is_subscript(const char *inside, const char *end) {
    return inside < end && inside + strspn(inside, "0123456789") == end &&
           is_one_of(end[1 + strspn(end + 1, " ")], "=:([");
}

// "(x, y)" or "(m)", above the first point. "(nan, nan)" is a robot that was not found.
static bool is_in_title(const Scanner *scanner, const char *inside, const char *end) {
    return scanner->positions->count == 0 && scanner->depth == 0 &&
           inside + strcspn(inside, "0123456789" CLOSERS) == end &&
           strncasecmp(inside, "nan", 3) != 0 && strncmp(inside, "None", 4) != 0 &&
           !memchr(scanner->line.start, '=', (size_t)(inside - scanner->line.start));
}

static bool read_brackets(Scanner *scanner, const char *inside, const char *end, Error *error) {
    Line *line = &scanner->line;
    if (is_subscript(inside, end) || is_in_title(scanner, inside, end)) {
        line->words = line->words ? line->words : inside;
        return true;
    }
    if (line->words) {
        scanner->style.measure = tuple_has_measure(line->words, (size_t)(inside - line->words));
    }
    line->words = NULL;
    line->points++;
    size_t length = (size_t)(end - inside);
    bool only_one = scanner->positions->count == 0 && !strpbrk(end, OPENERS);
    if (scanner->wkt || only_one) {
        return add_points(scanner, inside, end, error);
    }
    bool ok = add_point(scanner, inside, length, error);
    for (const char *at = inside; at < end; at++) {
        scanner->number += *at == '\n';
    }
    return ok;
}

static bool line_has(const Line *line, const char *end, const char *word) {
    return memmem(line->start, (size_t)(end - line->start), word, strlen(word)) != NULL;
}

static bool end_line(Scanner *scanner, const char *end, Error *error) {
    Line line = scanner->line;
    const char *name = scanner->text->name;
    scanner->line = (Line){.start = end + 1};
    if (line_has(&line, end, "...")) {
        return refuse(scanner, line.start, "leaves robots out; print the whole list", error);
    }
    if (line.points > 0 && line.numbers > line.points && !scanner->wkt) {
        return refuse(scanner, line.start,
                      "has numbers both in and out of brackets; choose with --columns X,Y", error);
    }
    bool words = line.words && !line_has(&line, end, "dtype");
    if (line.points == 0 && words && !line.opens) {
        if (scanner->positions->count > 0 || line.numbers >= 2) {
            return refuse(scanner, line.start, "has no point in brackets", error);
        }
        notes_add(scanner->notes, "%s:%zu: skipped as a title or heading: '%.*s'", name,
                  scanner->number, clip((size_t)(end - line.start)), line.start);
    } else if (line.points > 0 && words && !line.opens && !scanner->warned) {
        notes_add(scanner->notes, "%s:%zu: text after a point is passed over: '%.*s'", name,
                  scanner->number, clip((size_t)(end - line.words)), line.words);
        scanner->warned = true;
    }
    return true;
}

static bool is_other_geometry(const char *at) {
    return strncasecmp(at, "LINESTRING", 10) == 0 || strncasecmp(at, "POLYGON", 7) == 0 ||
           strncmp(at, "EMPTY", 5) == 0;
}

// Reads what begins at `*cursor`, and leaves the cursor on its last byte.
static bool scan(Scanner *scanner, const char **cursor, Error *error) {
    const char *at = *cursor;
    Line *line = &scanner->line;
    if (is_one_of(*at, OPENERS)) {
        const char *end = at + 1 + strcspn(at + 1, OPENERS CLOSERS);
        if (is_one_of(*end, CLOSERS)) {
            *cursor = end;
            return read_brackets(scanner, at + 1, end, error);
        }
        scanner->opened_on = scanner->depth++ ? scanner->opened_on : scanner->number;
        line->opens = line->points == 0;
        scanner->before_list = scanner->positions->count;
    } else if (is_one_of(*at, CLOSERS)) {
        scanner->list_ended |=
            scanner->depth > 0 && scanner->positions->count > scanner->before_list + 1;
        scanner->depth -= scanner->depth > 0;
    } else if (isalnum((unsigned char)*at)) {
        if (scanner->wkt && is_other_geometry(at)) {
            return refuse(scanner, at, "is no robot; only POINT and MULTIPOINT are read", error);
        }
        line->words = line->words ? line->words : at;
    }
    line->numbers += begins_number(scanner->text->content, at);
    return true;
}

static bool is_wkt(const char *content) {
    static const char *const WORDS[] = {"POINT", "LINESTRING", "POLYGON"};
    for (size_t i = 0; i < sizeof WORDS / sizeof WORDS[0]; i++) {
        for (const char *at = content; (at = strcasestr(at, WORDS[i])); at++) {
            const char *open = at + strlen(WORDS[i]) + strspn(at + strlen(WORDS[i]), " ZMzm");
            const char *x = open + strspn(open, "( \n");
            const char *gap = x + strspn(x, "0123456789+-.eE");
            if (*open == '(' && gap > x && *gap == ' ' && gap[1] != ',') {
                return true;
            }
        }
    }
    return false;
}

bool tuple_list_parse(Text *text, const TableOptions *options, Positions *positions, Notes *notes,
                      Error *error) {
    tuple_unwrap_numbers(text->content);
    Scanner scanner = {text,
                       {options->decimal},
                       is_wkt(text->content),
                       .number = 1,
                       .line = {text->content},
                       .joins_lists = instant_is_all(options->instant),
                       .positions = positions,
                       .notes = notes};
    for (const char *at = text->content;; at++) {
        bool ends = !*at || *at == '\n' || begins_comment(text->content, at);
        if (!(ends ? end_line(&scanner, at, error) : scan(&scanner, &at, error))) {
            return false;
        }
        if (ends) {
            const char *comment = at;
            at = strchrnul(at, '\n');
            if (*comment == '#' && isdigit((unsigned char)comment[1])) {
                notes_add(notes, "%s:%zu: skipped as a comment", text->name, scanner.number);
            }
            scanner.line.start = at + 1;
            scanner.number++;
        }
        if (!*at) {
            return scanner.depth == 0 ||
                   bad_input(error, "%s:%zu: a bracket opens here and never closes", text->name,
                             scanner.opened_on);
        }
    }
}
