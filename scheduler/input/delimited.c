// libcsv does the cutting. It is fed a line at a time, so that every row knows its line.
#include "scheduler/input/delimited.h"

#include "common/bounds.h"
#include "common/memory.h"
#include "scheduler/input/numeral.h"
#include "scheduler/input/tuple.h"

#include <csv.h>
#include <ctype.h>
#include <stdint.h>
#include <string.h>

enum { SAMPLE_ROWS = 300, MOST_ROWS = MAX_ROBOTS + 1000, LONGEST_LINE = 1 << 16 };

typedef struct {
    Sheet *sheet;
    SheetRow row;
    bool row_open;
    bool seen_data;
    size_t cells;
} Cutter;

static void on_cell(void *bytes, size_t size, void *context) {
    Cutter *cutter = context;
    SheetRow *row = &cutter->row;
    char *cell = format_text("%.*s", (int)size, size ? (const char *)bytes : "");
    const char *trimmed = text_trim(cell);
    memmove(cell, trimmed, strlen(trimmed) + 1);
    // With blanks for delimiters, a run of them is one, and "X (m)" is one heading.
    bool unit = row->count > 0 && (cell[0] == '(' || cell[0] == '[');
    if (cutter->sheet->delimiter == ' ' && (!cell[0] || unit)) {
        free(cell);
        return;
    }
    // Between commas, "5 200" is likelier two halves of decimal-comma numbers than five thousand.
    row_set_cell(row, row->count, cell);
    row->numerals -= cutter->sheet->delimiter == ',' && strchr(cell, ' ') && is_numeral(cell);
    cutter->cells++;
}

static void on_row(int terminator, void *context) {
    (void)terminator;
    Cutter *cutter = context;
    SheetRow *row = &cutter->row;
    Sheet *sheet = cutter->sheet;
    cutter->row_open = false;
    while (row->count > 0 && !row->cells[row->count - 1][0]) {
        free(row->cells[--row->count]);
        row->ends_blank = true;
    }
    if (row->count == 0 || (row->comment && cutter->seen_data && row->numerals < 2)) {
        row_free(row);
        return;
    }
    cutter->seen_data |= row_is_data(row) && row->numerals == row->count;
    sheet->rows = grow(sheet->rows, sheet->count, sizeof *row);
    sheet->rows[sheet->count++] = *row;
    *row = (SheetRow){0};
}

// How many characters open a comment here. A spreadsheet's #N/A is a broken value, not a comment.
static size_t comment_mark(const char *line) {
    static const char *const ERRORS[] = {"#N/A",   "#REF!", "#DIV/0", "#VALUE!",
                                         "#NAME?", "#NUM!", "###,",   "###;"};
    line += line[0] == '"' && line[1] == '#';
    for (size_t i = 0; i < LENGTH_OF(ERRORS); i++) {
        if (strncmp(line, ERRORS[i], strlen(ERRORS[i])) == 0) {
            return 0;
        }
    }
    return line[0] == '/' && line[1] != '/' ? 0 : strspn(line, "#%/");
}

// Whether the first cell is # and a word, or anything in quotes that begins with #.
static bool is_tag(const char *line, char delimiter) {
    size_t length = 1;
    if (line[0] == '"') {
        length += strcspn(line + 1, "\"");
        length += line[length] == '"';
    } else {
        while (line[0] == '#' && isalnum((unsigned char)line[length])) {
            length++;
        }
    }
    return length > 1 && line[length] == delimiter;
}

// "#3,1,2" is a robot named #3, or robot 3 commented out. It is a name if it is in quotes, if no
// row has another kind, or if the other names are not numbers and so 3 would not be one of them.
static void settle_tags(Sheet *sheet) {
    bool any_untagged = false;
    bool named_by_words = true;
    for (size_t i = 0; i < sheet->count; i++) {
        const SheetRow *row = &sheet->rows[i];
        any_untagged |= row_is_data(row);
        named_by_words &= !row_is_data(row) || !is_numeral(row->cells[0]);
    }
    for (size_t i = 0; i < sheet->count; i++) {
        SheetRow *row = &sheet->rows[i];
        bool number = row->tagged && is_numeral(row->cells[0]);
        if (row->tagged && row->numerals >= 2U + number &&
            (row->quoted || !any_untagged || (named_by_words && number))) {
            row_set_cell(row, 0, format_text("#%s", row->cells[0]));
            row->comment = false;
        }
    }
}

static int never(unsigned char c) {
    (void)c;
    return 0;
}

static int is_blank(unsigned char c) { return c == ' '; }

static void feed(struct csv_parser *parser, Cutter *cutter, char *line, size_t number) {
    if (!cutter->row_open) {
        char *start = line + strspn(line, " ");
        size_t mark = comment_mark(start);
        if (!start[0]) {
            return;
        }
        bool quoted = start[0] == '"';
        bool tagged = mark && is_tag(start, cutter->sheet->delimiter);
        cutter->row = (SheetRow){number, .comment = mark > 0, .quoted = quoted, .tagged = tagged};
        cutter->row_open = true;
        line = mark ? start + mark + quoted : line;
        if (tagged && quoted) {
            *--line = '"';
        }
    }
    for (char *tab = line; cutter->sheet->delimiter == ' ' && (tab = strchr(tab, '\t'));) {
        *tab = ' ';
    }
    csv_parse(parser, line, strlen(line), on_cell, on_row, cutter);
    if (cutter->row.comment) {
        csv_fini(parser, on_cell, on_row, cutter); // a stray quote must not swallow the next line
        cutter->row_open = false;
    } else {
        csv_parse(parser, "\n", 1, on_cell, on_row, cutter);
    }
}

static bool within_limits(const Cutter *cutter, size_t length, size_t number, Error *error) {
    const Sheet *sheet = cutter->sheet;
    if (length > LONGEST_LINE) {
        return bad_input(error, "%s:%zu: longer than the limit of %d bytes a line", sheet->name,
                         number, LONGEST_LINE);
    }
    if (sheet->count > MOST_ROWS) {
        return bad_input(error, "%s:%zu: more than the limit of %d robots, or of rows in a log",
                         sheet->name, number, MAX_ROBOTS);
    }
    return cutter->cells <= MOST_CELLS ||
           bad_input(error, "%s:%zu: more than the limit of %d cells", sheet->name, number,
                     MOST_CELLS);
}

static bool cut(const Text *text, char delimiter, size_t most_rows, Sheet *sheet, Error *error) {
    *sheet = (Sheet){text->name, delimiter, NULL, 0};
    Cutter cutter = {.sheet = sheet};
    struct csv_parser parser;
    csv_init(&parser, CSV_REPALL_NL);
    csv_set_delim(&parser, (unsigned char)delimiter);
    csv_set_space_func(&parser, delimiter == ' ' ? never : is_blank);
    char *line = allocate(LONGEST_LINE + 1, 1);
    bool ok = true;
    const char *at = text->content;
    size_t data_rows = 0;
    for (size_t number = 1; ok && *at && data_rows < most_rows; number++) {
        size_t length = (size_t)(strchrnul(at, '\n') - at);
        ok = within_limits(&cutter, length, number, error);
        if (ok && length > 0 && (number > 1 || strncasecmp(at, "sep=", 4) != 0)) {
            *(char *)mempcpy(line, at, length) = '\0';
            feed(&parser, &cutter, line, number);
            data_rows += !comment_mark(line) || is_tag(line, delimiter);
        }
        at += length + (at[length] == '\n');
    }
    if (ok && cutter.row_open && !*at) {
        ok = bad_input(error, "%s:%zu: a quote opens here and never closes", text->name,
                       cutter.row.line);
    }
    settle_tags(sheet);
    row_free(&cutter.row);
    free(line);
    csv_free(&parser);
    return ok;
}

// The right delimiter gives many rows of numbers, few scraps of text, and an even width.
static long score_of(const Sheet *sheet) {
    long score = 0;
    size_t width = 0;
    for (size_t i = 0; i < sheet->count; i++) {
        const SheetRow *row = &sheet->rows[i];
        if (row_is_data(row)) {
            score += 64 - (width && row->count != width);
            width = row->count;
            for (size_t j = 0; j < row->count && j < 32; j++) {
                bool split = sheet->delimiter == ',' && strchr(row->cells[j], ' ');
                bool point = is_tuple_cell(row->cells[j]);
                score -= row->cells[j][0] && !point && (split || !is_numeral(row->cells[j]));
            }
        }
    }
    return score;
}

static char detect_delimiter(const Text *text) {
    const char *start = text->content;
    if (strncasecmp(start, "sep=", 4) == 0 && start[4] && start[5] == '\n') {
        return start[4]; // Excel's way of naming it
    }
    char best = ',';
    long best_score = 0;
    for (const char *delimiter = "\t;|, "; *delimiter; delimiter++) {
        Sheet sample;
        Error ignored;
        cut(text, *delimiter, SAMPLE_ROWS, &sample, &ignored);
        long score = score_of(&sample);
        if (score > best_score) {
            best_score = score;
            best = *delimiter;
        }
        sheet_free(&sample);
    }
    return best;
}

bool delimited_parse(const Text *text, char delimiter, Sheet *sheet, Error *error) {
    if (!delimiter) {
        delimiter = detect_delimiter(text);
    }
    return cut(text, delimiter, SIZE_MAX, sheet, error);
}
