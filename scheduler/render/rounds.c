#include "scheduler/render/rounds.h"

#include "common/bounds.h"
#include "common/memory.h"
#include "common/number.h"
#include "scheduler/input/text.h"

#include <string.h>

static bool parse_range(char *text, RoundRange *range) {
    char *first = text_trim(strsep(&text, "-"));
    const char *last = text ? text_trim(text) : first;
    range->last = SIZE_MAX;
    return parse_size(first, 1, MAX_ROUNDS, &range->first) &&
           (!last[0] || parse_size(last, range->first, MAX_ROUNDS, &range->last));
}

bool rounds_parse(const char *text, Rounds *rounds, Error *error) {
    *rounds = (Rounds){0};
    char *copy = copy_text(text);
    bool ok = true;
    for (char *rest = copy; ok && rest;) {
        char *item = text_trim(strsep(&rest, ","));
        if (strcmp(item, "end") == 0) {
            rounds->end = true;
            continue;
        }
        rounds->ranges = grow(rounds->ranges, rounds->count, sizeof(RoundRange));
        ok = parse_range(item, &rounds->ranges[rounds->count++]);
    }
    free(copy);
    return ok || bad_input(error,
                           "--rounds: expected a round from 1, a range such as 2-5, or a list such "
                           "as 1,5-8,200,end, not '%s'",
                           text);
}

void rounds_free(Rounds *rounds) {
    free(rounds->ranges);
    *rounds = (Rounds){0};
}

bool rounds_include(const Rounds *rounds, size_t round) {
    for (size_t i = 0; i < rounds->count; i++) {
        if (round >= rounds->ranges[i].first && round <= rounds->ranges[i].last) {
            return true;
        }
    }
    return !rounds_chosen(rounds);
}

size_t rounds_needed(const Rounds *rounds) {
    size_t needed = 1;
    for (size_t i = 0; i < rounds->count; i++) {
        needed = rounds->ranges[i].first > needed ? rounds->ranges[i].first : needed;
    }
    return needed;
}
