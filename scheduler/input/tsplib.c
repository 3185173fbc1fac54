#include "scheduler/input/tsplib.h"

#include "common/number.h"

#include <ctype.h>
#include <string.h>

static bool starts_with(const char *line, const char *word) {
    return strncasecmp(line, word, strlen(word)) == 0;
}

static bool read_node(char *line, const char *source, size_t number, bool has_z,
                      Positions *positions, Error *error) {
    double values[4] = {0};
    size_t wanted = has_z ? 4 : 3;
    const char *form = has_z ? "id x y z" : "id x y";
    size_t count = 0;
    char *rest = NULL;
    for (char *word = strtok_r(line, " \t", &rest); word; word = strtok_r(NULL, " \t", &rest)) {
        if (count == wanted || !parse_real(word, &values[count++])) {
            return bad_input(error, "%s:%zu: expected `%s`, but found '%.40s'", source, number,
                             form, word);
        }
    }
    Position position = {{values[1], values[2]}, values[3]};
    return count == wanted ? positions_add(positions, source, number, position, error)
                           : bad_input(error, "%s:%zu: expected `%s`", source, number, form);
}

static bool says_3d(const char *content) {
    return strcasestr(content, "EUC_3D") || strcasestr(content, "MAN_3D") ||
           strcasestr(content, "MAX_3D") || strcasestr(content, "THREED_COORDS");
}

bool tsplib_parse(Text *text, Positions *positions, Notes *notes, Error *error) {
    uint64_t dimension = 0;
    size_t dimension_line = 0;
    bool in_nodes = false;
    bool has_z = says_3d(text->content);
    char *rest = text->content;
    char *line = NULL;
    for (size_t number = 1; (line = text_next_line(&rest)); number++) {
        line = text_trim(line);
        char *colon = strchr(line, ':');
        bool keyword = isalpha((unsigned char)line[0]) &&
                       (colon || strcasestr(line, "_SECTION") || starts_with(line, "EOF"));
        if (keyword) {
            in_nodes = positions->count == 0 && (starts_with(line, "NODE_COORD_SECTION") ||
                                                 starts_with(line, "DISPLAY_DATA_SECTION"));
        } else if (in_nodes && line[0] && line[0] != '#' &&
                   !read_node(line, text->name, number, has_z, positions, error)) {
            return false;
        }
        if (colon && starts_with(line, "DIMENSION") &&
            parse_whole(text_trim(colon + 1), 0, UINT64_MAX, &dimension)) {
            dimension_line = number;
        }
        if (colon && starts_with(line, "EDGE_WEIGHT_TYPE") && strcasestr(colon, "GEO")) {
            notes_add(notes, "%s:%zu: latitude and longitude are taken as plain x and y",
                      text->name, number);
        }
    }
    if (dimension_line && positions->count > 0 && dimension != positions->count) {
        return bad_input(error, "%s:%zu: DIMENSION is %zu, but %zu nodes follow", text->name,
                         dimension_line, (size_t)dimension, positions->count);
    }
    return true;
}
