#include "scheduler/output/csv_text.h"

#include "common/memory.h"
#include "common/number.h"

#include <csv.h>
#include <ctype.h>
#include <string.h>

// A spreadsheet would run a cell that begins like a formula; after an apostrophe it is text.
void csv_print_text(const char *text, FILE *file) {
    const char *first = text + strspn(text, " ");
    char *safe = format_text("%s%s", *first && strchr("=+-@\t\r\n", *first) ? "'" : "", text);
    if (safe[0]) {
        csv_fwrite(file, safe, strlen(safe));
    }
    free(safe);
}

void csv_print_value(const char *text, FILE *file) {
    const char *end = text;
    while (isalnum((unsigned char)*end) || (end > text && *end && strchr("-._", *end))) {
        end++;
    }
    if (!*end || parse_real(text, &(double){0})) {
        fputs(text, file);
    } else {
        csv_print_text(text, file);
    }
}
